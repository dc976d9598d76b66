/* SPDX-License-Identifier: MIT */
#include "engine/run.h"

size_t run_frame_count(const struct run *run)
{
	if (run->type == ENGINE_NAMED)
		return run->named->frame_count;
	return run->type == ENGINE_BLOCK ? block_picture_count(&run->block) : 1;
}

unsigned run_picture(const struct run *run, size_t frame)
{
	if (run->type == ENGINE_NAMED)
		return run->named->frames[frame].picture;
	return run->state + frame;
}

/* From the start of a loop; 0 in a still. */
static uint64_t frame_end_us(const struct run *run, size_t frame)
{
	if (run->type == ENGINE_NAMED)
		return run->named->frames[frame].end_us;
	return run->type == ENGINE_BLOCK ? (frame + 1) * block_interval_us(&run->block) : 0;
}

static uint64_t period_us(const struct run *run)
{
	return frame_end_us(run, run_frame_count(run) - 1);
}

uint64_t run_deadline_us(const struct run *run)
{
	if (run->finished || period_us(run) == 0)
		return NEVER;
	return run->start_us + run->loop * period_us(run) + frame_end_us(run, run->frame);
}

bool run_is_finite(const struct run *run)
{
	return run->type == ENGINE_NAMED && run->named->loops > 0;
}

uint64_t run_end_us(const struct run *run)
{
	uint64_t loops = run_is_finite(run) ? run->named->loops : run->loop + 1, length_us;

	if (__builtin_mul_overflow(loops, period_us(run), &length_us))
		return NEVER;
	return clock_add(run->start_us, length_us);
}

void run_seek(struct run *run, uint64_t time_us)
{
	uint64_t period = period_us(run), elapsed_us = time_us - run->start_us;
	size_t low = 0, high = run_frame_count(run) - 1;

	if (period == 0)
		return;
	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (frame_end_us(run, middle) <= elapsed_us % period)
			low = middle + 1;
		else
			high = middle;
	}
	run->loop = elapsed_us / period;
	run->frame = low;
}
