/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "base/byte-reader.h"
#include "picture/scaler.h"

#define PNG_SIGNATURE_SIZE 8
#define PNG_CHUNK_OVERHEAD 12

/* Takes a picture's shape, unless @begin is NULL, and then its pixels as scaler_add() does. */
struct pixel_sink {
	int (*begin)(void *userdata, const struct picture_shape *shape, struct error *error);
	void (*add)(void *userdata, int x, int y, int step, const uint8_t *rgba, int count);
	void *userdata;
};

/* Reads one PNG, up to and including its IEND chunk and no further, and fits it to @geometry as it
 * goes, in memory that does not grow with the picture's height. Safe on any thread. A file that
 * is damaged, cut short or no PNG is ERROR_BAD_PICTURE; an error of @reader keeps its code. */
int png_decode_image(struct byte_reader *reader, const struct geometry *geometry, enum fit fit,
		     struct image **ret, struct error *error);
/* The same, with the pixels as they are stored. */
int png_decode_pixels(struct byte_reader *reader, const struct pixel_sink *sink,
		      struct error *error);
/* png_decode_image(), and then image_flatten(). */
int png_decode(struct byte_reader *reader, const struct geometry *geometry,
	       const struct style *style, struct frame **ret, struct error *error);

/* The size that the header of a PNG in memory states. Looks at nothing else. */
int png_peek_size(const void *bytes, size_t size, int *ret_width, int *ret_height,
		  struct error *error);

/* These append a PNG to @out and return 0 or -ENOMEM. png_decode() gives a frame back exactly. */
int png_encode(const struct frame *frame, struct buffer *out);
int png_encode_image(const struct image *image, struct buffer *out);
int png_encode_rgb(const uint8_t *rgb, int width, int height, struct buffer *out);
