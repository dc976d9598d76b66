/* SPDX-License-Identifier: MIT */
#pragma once

#include <gif_lib.h>

#include "base/byte-reader.h"
#include "picture/frame.h"

/* A GIF's images, one after another. How they add up to frames is gif.c's business. */
struct gif_file {
	GifFileType *gif;
	struct byte_reader reader;
	bool ran_out;
	size_t code_size_offset; /* of the current image */
	int repeats;		 /* from a loop extension, 0 for ever; -1 until one is seen */
};

struct gif_image {
	struct rect area;
	bool has_control;
	GraphicsControlBlock control;
};

#define AUTO_GIF_FILE __attribute__((cleanup(gif_file_close)))

/* @file must start as all zero, and stay where it is. */
int gif_file_open(struct gif_file *file, const void *bytes, size_t size, struct error *error);
void gif_file_close(struct gif_file *file);

/* Returns 1, or 0 at the end. One of the two calls below must follow each image. */
int gif_file_next(struct gif_file *file, struct gif_image *ret, struct error *error);
int gif_file_skip(struct gif_file *file, struct error *error);
/* Paints the image, clipped, on @width x @height pixels of RGBA. */
int gif_file_paint(struct gif_file *file, const struct gif_image *image, uint8_t *canvas, int width,
		   int height, struct error *error);
