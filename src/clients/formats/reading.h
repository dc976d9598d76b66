/* SPDX-License-Identifier: MIT */
#pragma once

#include "formats/picture-file.h"
#include "picture/scaler.h"

/* One call of picture_file_read(), as the reader of each format sees it. */
struct reading {
	const uint8_t *bytes;
	size_t size;
	const struct geometry *geometry;
	const struct style *style;
	picture_image_fn on_image;
	void *userdata;
	struct error *error;

	struct scaler *scaler;
	struct picture_file_info info;
};

static inline uint32_t little_endian(const uint8_t *bytes, size_t size)
{
	uint32_t value = 0;

	while (size-- > 0)
		value = value << 8 | bytes[size];
	return value;
}

/* Makes the scaler and notes the size. */
int reading_begin(struct reading *reading, const struct picture_shape *shape);
/* Hands on what the scaler holds, and returns what the caller's function did. */
int reading_emit(struct reading *reading, uint64_t delay_us);

/* These return a negative errno, or 0 or more for success. */
int read_still_png(struct reading *reading);
int read_animated_png(struct reading *reading);
int read_bmp(struct reading *reading);
int read_icon_bitmap(struct reading *reading); /* one entry of an ICO */
int read_ico(struct reading *reading);
int read_gif(struct reading *reading);
int read_jpeg(struct reading *reading);
int read_svg(struct reading *reading);
int read_webp(struct reading *reading);
