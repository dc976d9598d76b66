/* SPDX-License-Identifier: MIT */
#pragma once

#include "formats/reading.h"

/* Where an animation's images add up to frames, at full size. */
struct canvas {
	int width;
	int height;
	uint8_t *rgba;
};

/* What becomes of an image once it has been shown, numbered as in PNG. */
enum disposal {
	DISPOSAL_KEEP,
	DISPOSAL_CLEAR,
	DISPOSAL_RESTORE,
};

/* One image. @paint puts it on the canvas. */
struct patch {
	struct rect area;
	enum disposal disposal;
	bool ends_frame;
	uint64_t delay_us; /* as the file gives it */
	int (*paint)(struct canvas *canvas, void *userdata, struct error *error);
	void *userdata;
};

#define AUTO_CANVAS __attribute__((cleanup(canvas_free)))

/* The limits CANVAS_*, for @count images with @work pixels in all. @format is for the message. */
int canvas_check_limits(const char *format, int64_t width, int64_t height, unsigned count,
			uint64_t work, struct error *error);

/* Makes it transparent, and calls reading_begin(). */
int canvas_begin(struct canvas *canvas, struct reading *reading, const struct picture_shape *shape);
void canvas_free(struct canvas *canvas);

/* These return what reading_emit() did. The first paints, hands on, and disposes. */
int canvas_play(struct canvas *canvas, struct reading *reading, const struct patch *patch);
int canvas_emit(const struct canvas *canvas, struct reading *reading, uint64_t delay_us);
