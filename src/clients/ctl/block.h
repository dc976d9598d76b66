/* SPDX-License-Identifier: MIT */
#pragma once

#include "ctl/rgb.h"

/* A piece of a picture as one cell of a terminal. */
struct block {
	const char *character;
	struct rgb ink;
	struct rgb paper;
};

/* The cell at @x, @y when the image covers @columns by @rows of them. Halves have their exact
 * colours. Quarters must share two, but keep small letters legible. */
struct block block_of_halves(const struct rgb_image *image, int columns, int rows, int x, int y);
struct block block_of_quarters(const struct rgb_image *image, int columns, int rows, int x, int y);
