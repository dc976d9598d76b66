/* SPDX-License-Identifier: MIT */
#include "screen/animation.h"

#include <criterion/criterion.h>

#include "base/clock.h"

static struct source *three_frames(unsigned loops)
{
	struct source *animation = animation_new(loops);

	for (int i = 0; i < 3; i++) {
		struct frame *frame = frame_new(1, 1, PIXEL_GREY);

		frame->pixels[0] = i;
		cr_assert_eq(animation_add(animation, frame, (i + 1) * US_PER_MS), 0);
	}
	animation->type->start(animation, NULL, 500);
	return animation;
}

Test(animation, an_hour_late_it_is_on_the_right_frame_and_deadline)
{
	AUTO(source_unref) struct source *animation = three_frames(0);
	uint64_t until_us;

	cr_assert_eq(animation->type->frame_at(animation, 500 + US_PER_HOUR + 1700, &until_us)
			     ->pixels[0],
		     1);
	cr_assert_eq(until_us, 500 + US_PER_HOUR + 3000);
}

Test(animation, after_its_loops_the_last_frame_stays)
{
	AUTO(source_unref) struct source *animation = three_frames(2);
	uint64_t until_us;

	cr_assert_eq(animation->type->frame_at(animation, 500 + 6000, &until_us)->pixels[0], 0);
	cr_assert_eq(animation->type->frame_at(animation, 500 + 12000, &until_us)->pixels[0], 2);
	cr_assert_eq(until_us, NEVER);
}
