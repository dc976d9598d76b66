/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "picture/image.h"

/* Picture files as users have them, for clients. The type comes from the content. */

#define PICTURE_FILE_BYTES_MAX (256 * MIB)
/* Beside those of picture/scaler.h: a GIF, a WebP and an animated PNG are composed at full size, a
 * progressive JPEG is held whole until its last scan, and an SVG can ask for any amount of work. */
#define CANVAS_PIXELS_MAX 64000000
#define CANVAS_IMAGES_MAX 10000
#define CANVAS_TOTAL_PIXELS_MAX UINT64_C(4000000000)
#define ICO_ENTRIES_MAX 256
#define JPEG_MEMORY_MAX (512 * MIB)
#define JPEG_SCANS_MAX 200
#define SVG_BYTES_MAX (16 * MIB)
#define SVG_MEMORY_MAX (256 * MIB)
#define SVG_SECONDS_MAX 10

bool picture_file_is_png(const void *bytes, size_t size);
bool picture_file_is_animated_png(const void *bytes, size_t size);
/* What the daemon can be sent as it is. */
bool picture_file_is_still_png(const void *bytes, size_t size);

struct picture_file_info {
	int width; /* the right way up; if scalable, only its proportions, unless fit is none */
	int height;
	unsigned frame_count;
	unsigned plays; /* of an animation; 0 for ever */
	bool scalable;	/* it is as sharp at any size */
};

/* Gets each frame in turn, composed and fitted, and keeps no hold on it. @delay_us is as browsers
 * play it, and 0 for a still. A negative result stops the reading with that error, a positive one
 * without. */
typedef int (*picture_image_fn)(const struct image *image, uint64_t delay_us, void *userdata,
				struct error *error);
/* The same, after image_flatten(). */
typedef int (*picture_frame_fn)(const struct frame *frame, uint64_t delay_us, void *userdata,
				struct error *error);

/* Reads a PNG, SVG, JPEG, GIF, WebP, BMP or ICO, on any thread. For another format the error names
 * it and a command that converts it. @ret_info may be NULL. */
int picture_file_read_images(const void *bytes, size_t size, const struct geometry *geometry,
			     const struct style *style, picture_image_fn on_image, void *userdata,
			     struct picture_file_info *ret_info, struct error *error);
int picture_file_read(const void *bytes, size_t size, const struct geometry *geometry,
		      const struct style *style, picture_frame_fn on_frame, void *userdata,
		      struct picture_file_info *ret_info, struct error *error);

/* The first frame alone. */
int picture_file_read_still(const void *bytes, size_t size, const struct geometry *geometry,
			    const struct style *style, struct frame **ret,
			    struct picture_file_info *ret_info, struct error *error);
