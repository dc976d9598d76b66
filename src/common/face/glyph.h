/* SPDX-License-Identifier: MIT */
#pragma once

#include "picture/image.h"

/* What the parts of the text renderer share. Lengths are in the panel's pixels. */

struct font;

/* Up to this size, an outline font cannot be read without levels of grey. */
#define FONT_SIZE_SMALL 8

struct type_size {
	int em; /* its height */
	double pixel_aspect;
	bool crisp; /* no levels between ink and paper */
	bool small; /* the built-in font is the small one, and lines of pixels may touch */
};

/* Glyphs are kept in the order of reading, whichever way their script runs. */
struct glyph {
	uint32_t character; /* the first of its cluster */
	struct font *font;  /* NULL for the built-in one */
	unsigned index;	    /* in the font */
	bool continues;	    /* the cluster of the glyph before it */
	bool thicken;	    /* it is to be bold, and its font is not */
	uint8_t level;	    /* of the bidirectional algorithm: odd runs from right to left */
	uint8_t base_level; /* of its paragraph */

	/* What a shaper has made of it, in ems. */
	bool shaped;
	bool takes_no_room;
	double extra_advance;
	double offset_x;
	double offset_y;

	/* The rest depends on the size. */
	struct glyph_box {
		int advance;
		int line_height;
		int cap_height;
		/* The ink, measured rightwards and upwards from the pen. */
		int left;
		int right;
		int top;
		int bottom;
	} box;
};

/* Where glyphs are painted. */
struct canvas {
	struct image *image;
	struct rgb ink; /* of those that have no colours of their own */
};

/* Where glyphs overlap, the more opaque one counts. */
static inline void canvas_add(struct canvas *canvas, int x, int y, struct rgb color, uint8_t alpha)
{
	struct image *image = canvas->image;
	uint8_t *pixel;

	if (x < 0 || x >= image->width || y < 0 || y >= image->height)
		return;
	pixel = image_pixel(image, x, y);
	if (alpha > pixel[3]) {
		rgb_store(pixel, color);
		pixel[3] = alpha;
	}
}

/* Fills in the boxes of a run of glyphs. */
void glyphs_measure(struct glyph *glyphs, int count, const struct type_size *size);
/* With the pen at @x, @baseline. */
void glyph_paint(const struct glyph *glyph, const struct type_size *size, struct canvas *canvas,
		 int x, int baseline);

/* A font of pixels, @height to the em, grows by whole multiples. */
static inline int pixel_font_scale_y(int height, const struct type_size *size)
{
	return size->em > height ? size->em / height : 1;
}

/* Higher for the one that is tallest when multiplied, and of those for the finest. */
static inline int pixel_font_merit(int height, const struct type_size *size)
{
	return height > size->em ? -height : size->em / height * height * 256 + height;
}

/* Rounded mostly down, since width is what a key runs out of. */
static inline int pixel_font_scale_x(int height, const struct type_size *size)
{
	int scale = (int)(pixel_font_scale_y(height, size) / size->pixel_aspect + 0.25);

	return scale > 0 ? scale : 1;
}
