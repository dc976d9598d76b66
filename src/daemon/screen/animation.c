/* SPDX-License-Identifier: MIT */
#include "screen/animation.h"

#include "base/array.h"
#include "base/digest.h"
#include "base/macro.h"

struct animation_frame {
	struct frame *frame;
	uint64_t end_us; /* from the start of the loop */
};

struct animation {
	struct source source;
	struct animation_frame *frames;
	size_t frame_count;
	unsigned loops;
	uint64_t start_us;
};

static const struct frame *keep_only_the_last(struct animation *animation)
{
	for (size_t i = 0; i + 1 < animation->frame_count; i++)
		frame_free(animation->frames[i].frame);
	animation->frames[0] = animation->frames[animation->frame_count - 1];
	animation->frame_count = 1;
	animation->source.memory = 0;
	return animation->frames[0].frame;
}

static const struct frame *frame_at(struct source *source, uint64_t now_us, uint64_t *ret_until_us)
{
	struct animation *animation = (struct animation *)source;
	const struct animation_frame *at = animation->frames;
	const struct animation_frame *last = &at[animation->frame_count - 1];
	uint64_t elapsed_us = now_us - animation->start_us, loop = elapsed_us / last->end_us;

	if (at == last || (animation->loops > 0 && loop >= animation->loops)) {
		*ret_until_us = NEVER;
		return keep_only_the_last(animation);
	}
	while (at->end_us <= elapsed_us % last->end_us)
		at++;
	*ret_until_us = animation->start_us + loop * last->end_us + at->end_us;
	return at->frame;
}

static void animation_free(struct source *source)
{
	struct animation *animation = (struct animation *)source;

	for (size_t i = 0; i < animation->frame_count; i++)
		frame_free(animation->frames[i].frame);
	free(animation->frames);
	free(animation);
}

static void start(struct source *source, UNUSED const struct source *before, uint64_t now_us)
{
	((struct animation *)source)->start_us = now_us;
}

struct source *animation_new(unsigned loops)
{
	static const struct source_type type = { frame_at, animation_free, start };
	struct animation *animation = malloc(sizeof(*animation));

	if (!animation)
		return NULL;
	*animation =
		(struct animation){ { &type, 1, .digest = DIGEST_ADD(0, loops) }, .loops = loops };
	return &animation->source;
}

int animation_add(struct source *source, struct frame *frame, uint64_t duration_us)
{
	struct animation *animation = (struct animation *)source;
	size_t count = animation->frame_count;
	size_t size = frame_pixel_count(frame) * sizeof(frame->pixels[0]);

	if (ARRAY_GROW(animation->frames, count) < 0)
		return -ENOMEM;
	animation->frames[count] = (struct animation_frame){
		frame, (count > 0 ? animation->frames[count - 1].end_us : 0) + duration_us
	};
	animation->frame_count++;
	source->memory += size;
	source->digest = DIGEST_ADD(digest_add(source->digest, frame->pixels, size), duration_us);
	return 0;
}
