/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "picture/style.h"

/* A picture file, fitted to a panel: a "show" if it has one frame, and else a "play". */
struct picture_request {
	struct buffer pngs;
	struct buffer intervals; /* the value of "interval" */
	unsigned frame_count;
	unsigned loops;
};

/* @request starts all zero, and is to be cleared whatever the result. Slow: keep it off the loop.
 */
int picture_request_fill(struct picture_request *request, const struct buffer *file,
			 const struct geometry *geometry, const struct style *style,
			 struct error *error);
void picture_request_clear(struct picture_request *request);

#define AUTO_PICTURE_REQUEST __attribute__((cleanup(picture_request_clear)))
