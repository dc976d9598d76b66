/* SPDX-License-Identifier: MIT */
#pragma once

#include "engine/engine.h"

/* One state on one panel, and how far it has come. Inside the engine only. */
struct playback {
	enum state_type type;
	unsigned state;
	const struct chart_state *named;
	/* A copy, as the kit keeps one in RAM: writing the block again does not disturb it. */
	struct block block;
	uint64_t start_us; /* of the first loop */
	uint64_t loop;	   /* loops finished since then */
	size_t frame;
	bool finished; /* it has played its loops, and rests on the last frame */
};

unsigned playback_picture(const struct playback *playback, size_t frame);
size_t playback_frame_count(const struct playback *playback);
/* When the frame's time runs out; NEVER for a still. */
uint64_t playback_deadline_us(const struct playback *playback);
/* When its end trigger is next due. Only for a run that has a deadline. */
uint64_t playback_end_us(const struct playback *playback);
/* Whether it comes to rest at its end, rather than starting again. */
bool playback_is_finite(const struct playback *playback);
/* Goes straight to the frame that is due at @time_us. */
void playback_seek(struct playback *playback, uint64_t time_us);
