/* SPDX-License-Identifier: MIT */
#include "engine/playback.h"

size_t playback_frame_count(const struct playback *playback)
{
	if (playback->type == ENGINE_NAMED)
		return playback->named->frame_count;
	return playback->type == ENGINE_BLOCK ? block_picture_count(&playback->block) : 1;
}

unsigned playback_picture(const struct playback *playback, size_t frame)
{
	if (playback->type == ENGINE_NAMED)
		return playback->named->frames[frame].picture;
	return playback->state + frame;
}

/* From the start of a loop; 0 in a still. */
static uint64_t frame_end_us(const struct playback *playback, size_t frame)
{
	if (playback->type == ENGINE_NAMED)
		return playback->named->frames[frame].end_us;
	return playback->type == ENGINE_BLOCK ? (frame + 1) * block_interval_us(&playback->block)
					      : 0;
}

static uint64_t period_us(const struct playback *playback)
{
	return frame_end_us(playback, playback_frame_count(playback) - 1);
}

uint64_t playback_deadline_us(const struct playback *playback)
{
	if (playback->finished || period_us(playback) == 0)
		return NEVER;
	return playback->start_us + playback->loop * period_us(playback) +
	       frame_end_us(playback, playback->frame);
}

bool playback_is_finite(const struct playback *playback)
{
	return playback->type == ENGINE_NAMED && playback->named->loops > 0;
}

uint64_t playback_end_us(const struct playback *playback)
{
	uint64_t loops = playback_is_finite(playback) ? playback->named->loops : playback->loop + 1,
		 length_us;

	if (__builtin_mul_overflow(loops, period_us(playback), &length_us))
		return NEVER;
	return clock_add(playback->start_us, length_us);
}

void playback_seek(struct playback *playback, uint64_t time_us)
{
	uint64_t period = period_us(playback), elapsed_us = time_us - playback->start_us;
	size_t low = 0, high = playback_frame_count(playback) - 1;

	if (period == 0)
		return;
	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (frame_end_us(playback, middle) <= elapsed_us % period)
			low = middle + 1;
		else
			high = middle;
	}
	playback->loop = elapsed_us / period;
	playback->frame = low;
}
