/* SPDX-License-Identifier: MIT */
#pragma once

#include "picture/style.h"

/* A picture that has been fitted but still has its transparency, with straight alpha. */
struct image {
	int width;
	int height;
	bool opaque; /* the picture itself was, whatever room is left beside it */
	uint8_t rgba[];
};

/* Transparent. These return NULL when out of memory. */
struct image *image_new(int width, int height);
void image_free(struct image *image);
DEFINE_AUTO(struct image *, image_free)

static inline uint8_t *image_pixel(const struct image *image, int x, int y)
{
	return (uint8_t *)image->rgba + 4 * ((size_t)y * image->width + x);
}

/* Tints it, lays it on the background, and takes it to the panel's levels. The first picture that
 * is not empty settles TINT_DEFAULT and DITHER_DEFAULT in @style, so that an animation's frames
 * agree. */
struct frame *image_flatten(const struct image *image, enum pixel_format format,
			    struct style *style);

/* Whether the one could not be made out on the other. */
bool colors_look_alike(struct rgb one, struct rgb other, enum pixel_format format);
/* Whether nothing in @frame can be told from the style's background. */
bool frame_is_only_background(const struct frame *frame, const struct style *style);
