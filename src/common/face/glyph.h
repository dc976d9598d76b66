/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* What the parts of the text renderer share. All lengths are in the panel's pixels. */

struct font;

struct type_size {
	int em; /* its height */
	double pixel_aspect;
	bool crisp; /* no levels between ink and paper */
};

struct glyph {
	uint32_t character;
	struct font *font; /* NULL for the built-in one */
	unsigned index;	   /* in the font */

	int kerning; /* added before it, except at the start of a line */
	int advance;
	int line_height;
	int cap_height;
	/* The ink, measured rightwards and upwards from the pen. */
	int left;
	int right;
	int top;
	int bottom;
};

/* How much of each pixel is ink, from 0 to 255. */
struct mask {
	int width;
	int height;
	uint8_t *coverage;
};

static inline void mask_add(struct mask *mask, int x, int y, uint8_t coverage)
{
	if (x >= 0 && x < mask->width && y >= 0 && y < mask->height &&
	    coverage > mask->coverage[y * mask->width + x])
		mask->coverage[y * mask->width + x] = coverage;
}
