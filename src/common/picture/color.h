/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"
#include "picture/frame.h"

struct rgb {
	uint8_t r;
	uint8_t g;
	uint8_t b;
};

/* "#rgb", "#rrggbb" or a CSS colour name, in any case. */
int color_parse(const char *text, struct rgb *ret, struct error *error);

static inline struct rgb rgb_load(const uint8_t *bytes)
{
	return (struct rgb){ bytes[0], bytes[1], bytes[2] };
}

static inline void rgb_store(uint8_t *bytes, struct rgb color)
{
	bytes[0] = color.r;
	bytes[1] = color.g;
	bytes[2] = color.b;
}

/* The weights of ITU-R BT.601, in 256ths. A grey keeps its value. */
static inline uint8_t color_luma(struct rgb color)
{
	return (77 * color.r + 150 * color.g + 29 * color.b + 128) >> 8;
}

/* @alpha is from 0 to 255. */
static inline struct rgb color_blend(struct rgb under, struct rgb over, int alpha)
{
	return (struct rgb){ (under.r * (255 - alpha) + over.r * alpha + 127) / 255,
			     (under.g * (255 - alpha) + over.g * alpha + 127) / 255,
			     (under.b * (255 - alpha) + over.b * alpha + 127) / 255 };
}

/* Without dithering: a colour part drops the low bits, the others take the nearest level. */
static inline uint16_t color_to_pixel(struct rgb color, enum pixel_format format)
{
	if (format == PIXEL_COLOR)
		return (color.b & 0xF8) << 8 | (color.g & 0xFC) << 3 | color.r >> 3;
	return (color_luma(color) * pixel_white(format) + 127) / 255;
}

/* Full scale, and exact: color_to_pixel() gives @pixel back. */
static inline struct rgb color_from_pixel(uint16_t pixel, enum pixel_format format)
{
	uint8_t r = pixel & 0x1F, g = pixel >> 5 & 0x3F, b = pixel >> 11;
	uint8_t grey = pixel * (format == PIXEL_GREY ? 17 : 255);

	if (format == PIXEL_COLOR)
		return (struct rgb){ r << 3 | r >> 2, g << 2 | g >> 4, b << 3 | b >> 2 };
	return (struct rgb){ grey, grey, grey };
}
