/* SPDX-License-Identifier: MIT */
#pragma once

#include "picture/image.h"

/* The limits on a picture of any format. */
#define PICTURE_SIDE_MAX 65535
#define PICTURE_PIXELS_MAX 250000000

/* Fits a picture to a panel by averaging areas. Pixels may come in any order and are not kept, so
 * its memory depends on the panel alone. A pixel that never comes is transparent. */
struct scaler;

/* A picture as it is stored, and how to turn it the right way up. */
struct picture_shape {
	int64_t width;
	int64_t height;
	bool mirror_x;	/* its rows run backwards */
	bool mirror_y;	/* its last row comes first */
	bool transpose; /* after that, its rows are columns */
};

/* ERROR_TOO_LARGE beyond the limits, and ERROR_BAD_PICTURE if there are no pixels. */
int picture_check_size(int64_t width, int64_t height, struct error *error);

/* Checks the size first. */
int scaler_new(const struct picture_shape *shape, const struct geometry *geometry, enum fit fit,
	       struct scaler **ret, struct error *error);
void scaler_free(struct scaler *scaler);
DEFINE_AUTO(struct scaler *, scaler_free)

/* Adds @count pixels of RGBA, with straight alpha, at columns @x, @x + @step... of row @y. Each
 * pixel may come once. Those outside the picture are ignored. */
void scaler_add(struct scaler *scaler, int x, int y, int step, const uint8_t *rgba, int count);

/* Gives what was added, at the geometry's size, and starts afresh. */
int scaler_finish(struct scaler *scaler, struct image **ret, struct error *error);
