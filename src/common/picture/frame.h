/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/cleanup.h"

/* No panel has a longer side, or more pixels: a long one is also narrow. */
#define FRAME_SIDE_MAX 256
#define FRAME_PIXELS_MAX (128 * 128)

enum pixel_format {
	PIXEL_COLOR, /* BGR565: blue in the top five bits */
	PIXEL_GREY,  /* 0 to 15 */
	PIXEL_MONO,  /* 0 or 1 */
};

/* "color", "grey", "mono" and NULL. */
extern const char *const pixel_format_names[];

/* What a picture must become to suit a panel. */
struct geometry {
	int width;
	int height;
	enum pixel_format format;
	double pixel_aspect; /* a pixel's width over its height */
};

struct rect {
	int x;
	int y;
	int width;
	int height;
};

/* How far a picture may be shifted each way before anything of it is lost. */
struct shift_limit {
	bool is_set; /* else its edges may go */
	int x;
	int y;
};

/* A picture in a panel's own levels, row by row from the top left. */
struct frame {
	int width;
	int height;
	enum pixel_format format;
	uint16_t pixels[];
};

/* Black. These return NULL when out of memory. */
struct frame *frame_new(int width, int height, enum pixel_format format);
struct frame *frame_new_for(const struct geometry *geometry);
struct frame *frame_clone(const struct frame *frame);
void frame_free(struct frame *frame);
DEFINE_AUTO(struct frame *, frame_free)

static inline size_t frame_pixel_count(const struct frame *frame)
{
	return (size_t)frame->width * frame->height;
}

bool frame_suits(const struct frame *frame, const struct geometry *geometry);
bool frame_equal(const struct frame *a, const struct frame *b);
/* Both must have the same size. */
void frame_copy(struct frame *to, const struct frame *from);
void frame_fill(struct frame *frame, uint16_t pixel);
/* Turns @from clockwise by 0, 90, 180 or 270 degrees. @to is another frame, of the turned size. */
void frame_rotate(struct frame *to, const struct frame *from, int degrees);

bool geometry_equal(const struct geometry *a, const struct geometry *b);
struct geometry geometry_rotate(const struct geometry *geometry, int degrees);

/* A geometry that leaves it out has square pixels. */
static inline double geometry_pixel_aspect(const struct geometry *geometry)
{
	return geometry->pixel_aspect > 0 ? geometry->pixel_aspect : 1;
}

static inline uint16_t pixel_white(enum pixel_format format)
{
	return format == PIXEL_COLOR ? 0xFFFF : format == PIXEL_GREY ? 15 : 1;
}

/* The SSD1331's 256 colours, BBBGGGRR. It fills the lower bits of each channel with that
 * channel's top bit, so a colour is one of them if it survives the way there and back. */
static inline uint8_t pixel_to_256(uint16_t pixel)
{
	return (pixel >> 8 & 0xE0) | (pixel >> 6 & 0x1C) | (pixel >> 3 & 0x03);
}

static inline uint16_t pixel_from_256(uint8_t byte)
{
	return (byte & 0xE0) << 8 | (byte & 0x80 ? 0x1800 : 0) | (byte & 0x1C) << 6 |
	       (byte & 0x10 ? 0x00E0 : 0) | (byte & 0x03) << 3 | (byte & 0x02 ? 0x0007 : 0);
}

static inline uint16_t pixel_swap_red_and_blue(uint16_t pixel)
{
	return (uint16_t)(pixel << 11 | (pixel & 0x07E0) | pixel >> 11);
}
