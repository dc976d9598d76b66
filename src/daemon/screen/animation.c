/* SPDX-License-Identifier: MIT */
#include "screen/animation.h"

#include <errno.h>

#include "base/clock.h"

struct animation *animation_new(unsigned loops)
{
	struct animation *animation = calloc(1, sizeof(*animation));

	if (animation)
		animation->loops = loops;
	return animation;
}

void animation_free(struct animation *animation)
{
	if (!animation)
		return;
	for (size_t i = 0; i < animation->frame_count; i++)
		frame_free(animation->frames[i].frame);
	free(animation->frames);
	free(animation);
}

int animation_add(struct animation *animation, struct frame *frame, uint64_t duration_us)
{
	size_t count = animation->frame_count;
	struct animation_frame *frames =
		reallocarray(animation->frames, count + 1, sizeof(*frames));

	if (!frames)
		return -ENOMEM;
	frames[count].frame = frame;
	frames[count].end_us = (count > 0 ? frames[count - 1].end_us : 0) + duration_us;
	animation->frames = frames;
	animation->frame_count++;
	return 0;
}

size_t animation_memory(const struct animation *animation)
{
	if (!animation || animation->frame_count == 0)
		return 0;
	return animation->frame_count * frame_pixel_count(animation->frames[0].frame) *
	       sizeof(uint16_t);
}

const struct frame *animation_frame_at(const struct animation *animation, uint64_t now_us,
				       uint64_t *ret_until_us)
{
	const struct animation_frame *at = animation->frames;
	const struct animation_frame *last = &at[animation->frame_count - 1];
	uint64_t elapsed_us = now_us - animation->start_us, loop = elapsed_us / last->end_us;

	if (at == last || (animation->loops > 0 && loop >= animation->loops)) {
		*ret_until_us = NEVER;
		return last->frame;
	}
	while (at->end_us <= elapsed_us % last->end_us)
		at++;
	*ret_until_us = animation->start_us + loop * last->end_us + at->end_us;
	return at->frame;
}
