/* SPDX-License-Identifier: MIT */
#pragma once

#include "picture/color.h"

static inline int rgb_squared_distance(struct rgb a, struct rgb b)
{
	return (a.r - b.r) * (a.r - b.r) + (a.g - b.g) * (a.g - b.g) + (a.b - b.b) * (a.b - b.b);
}

/* Three bytes for each pixel, rows from the top. It does not own them. */
struct rgb_image {
	int width;
	int height;
	uint8_t *bytes;
};

static inline uint8_t *rgb_image_at(const struct rgb_image *image, int x, int y)
{
	return image->bytes + 3 * ((size_t)y * image->width + x);
}

/* The mean colour of @area, which must hold a pixel and lie inside the image. */
static inline struct rgb rgb_image_mean(const struct rgb_image *image, struct rect area)
{
	uint64_t sums[3] = { 0 }, count = (uint64_t)area.width * area.height;

	for (int y = area.y; y < area.y + area.height; y++) {
		const uint8_t *row = rgb_image_at(image, area.x, y);

		for (int i = 0; i < 3 * area.width; i++)
			sums[i % 3] += row[i];
	}
	return (struct rgb){ (sums[0] + count / 2) / count, (sums[1] + count / 2) / count,
			     (sums[2] + count / 2) / count };
}

/* The pixel at @x, @y of the image when that is stretched to @width by @height. */
static inline struct rgb rgb_image_sample(const struct rgb_image *image, int width, int height,
					  int x, int y)
{
	int left = (int)((int64_t)x * image->width / width);
	int top = (int)((int64_t)y * image->height / height);
	int right = (int)((int64_t)(x + 1) * image->width / width);
	int bottom = (int)((int64_t)(y + 1) * image->height / height);

	return rgb_image_mean(
		image, (struct rect){ left, top, MAX(right - left, 1), MAX(bottom - top, 1) });
}
