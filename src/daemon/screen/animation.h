/* SPDX-License-Identifier: MIT */
#pragma once

#include "picture/frame.h"

struct animation_frame {
	struct frame *frame;
	uint64_t end_us; /* from the start of the loop */
};

/* Pictures that a client handed over to be played. */
struct animation {
	struct animation_frame *frames;
	size_t frame_count;
	unsigned loops; /* 0 for ever */
	uint64_t start_us;
};

struct animation *animation_new(unsigned loops);
void animation_free(struct animation *animation);
DEFINE_AUTO(struct animation *, animation_free)

/* Takes @frame on success. @duration_us is not 0. */
int animation_add(struct animation *animation, struct frame *frame, uint64_t duration_us);
/* Of the pixels; 0 for NULL. */
size_t animation_memory(const struct animation *animation);

/* The frame for this time, so that late frames are skipped and nothing drifts. @ret_until_us is
 * NEVER once the last one stays. */
const struct frame *animation_frame_at(const struct animation *animation, uint64_t now_us,
				       uint64_t *ret_until_us);
