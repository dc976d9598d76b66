/* SPDX-License-Identifier: MIT */
#pragma once

#include "engine/engine.h"

/* One state on one panel, and how far it has come. Inside the engine only. */
struct run {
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

unsigned run_picture(const struct run *run, size_t frame);
size_t run_frame_count(const struct run *run);
/* When the frame's time runs out; NEVER for a still. */
uint64_t run_deadline_us(const struct run *run);
/* When its end trigger is next due. Only for a run that has a deadline. */
uint64_t run_end_us(const struct run *run);
/* Whether it comes to rest at its end, rather than starting again. */
bool run_is_finite(const struct run *run);
/* Goes straight to the frame that is due at @time_us. */
void run_seek(struct run *run, uint64_t time_us);
