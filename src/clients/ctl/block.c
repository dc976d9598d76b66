/* SPDX-License-Identifier: MIT */
#include "ctl/block.h"

#include <limits.h>

#define QUARTERS 4

struct block block_of_halves(const struct rgb_image *image, int columns, int rows, int x, int y)
{
	return (struct block){ "▀", rgb_image_sample(image, columns, 2 * rows, x, 2 * y),
			       rgb_image_sample(image, columns, 2 * rows, x, 2 * y + 1) };
}

/* @chosen has a bit for each quarter, row by row. */
static struct rgb mean_of(const struct rgb *quarters, unsigned chosen)
{
	int r = 0, g = 0, b = 0, count = MAX(__builtin_popcount(chosen), 1);

	for (int i = 0; i < QUARTERS; i++) {
		if (chosen >> i & 1) {
			r += quarters[i].r;
			g += quarters[i].g;
			b += quarters[i].b;
		}
	}
	return (struct rgb){ r / count, g / count, b / count };
}

struct block block_of_quarters(const struct rgb_image *image, int columns, int rows, int x, int y)
{
	/* By the quarters that have ink. The others are these with their colours swapped. */
	static const char *const characters[] = { [1] = "▘", "▝", "▀", "▖", "▌", "▞", "▛" };
	struct rgb quarters[QUARTERS];
	struct block best = { 0 };
	int least_error = INT_MAX;

	for (int i = 0; i < QUARTERS; i++)
		quarters[i] = rgb_image_sample(image, 2 * columns, 2 * rows, 2 * x + i % 2,
					       2 * y + i / 2);
	for (unsigned inked = 1; inked < ARRAY_SIZE(characters); inked++) {
		struct block block = { characters[inked], mean_of(quarters, inked),
				       mean_of(quarters, inked ^ 0xF) };
		int error = 0;

		for (int i = 0; i < QUARTERS; i++)
			error += rgb_squared_distance(quarters[i],
						      inked >> i & 1 ? block.ink : block.paper);
		if (error < least_error) {
			least_error = error;
			best = block;
		}
	}
	return best;
}
