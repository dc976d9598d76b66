/* SPDX-License-Identifier: MIT */
#include "screen/idle.h"

#include "base/macro.h"

#define SHIFT_STEP_US US_PER_MINUTE
#define SAVER_STEP_US (100 * US_PER_MS)

const char *const idle_stage_names[IDLE_STAGE_COUNT] = { "awake", "shifted", "dimmed", "saver",
							 "off" };

/* A closed walk, one pixel a step, over every place within two pixels of home. */
static const struct {
	int x;
	int y;
} shift_path[] = {
	{ 1, 0 },  { 1, 1 },  { 0, 1 },	 { -1, 1 }, { -1, 0 },	{ -1, -1 }, { 0, -1 },
	{ 1, -1 }, { 2, -1 }, { 2, 0 },	 { 2, 1 },  { 2, 2 },	{ 1, 2 },   { 0, 2 },
	{ -1, 2 }, { -2, 2 }, { -2, 1 }, { -2, 0 }, { -2, -1 }, { -2, -2 }, { -1, -2 },
	{ 0, -2 }, { 1, -2 }, { 2, -2 }, { 1, -1 }, { 0, 0 },
};

static uint64_t apply_shift(uint64_t since_us, uint64_t now_us, struct look *look)
{
	uint64_t step = (now_us - since_us) / SHIFT_STEP_US;

	look->shift_x = shift_path[step % ARRAY_SIZE(shift_path)].x;
	look->shift_y = shift_path[step % ARRAY_SIZE(shift_path)].y;
	return since_us + (step + 1) * SHIFT_STEP_US;
}

static void apply_saver(int rotate, uint64_t since_us, struct look *look)
{
	look->scroll = (struct scroll){
		/* Along the part's own rows, which is the way that its controller can scroll. */
		.direction = rotate % 180 == 0 ? SCROLL_LEFT : SCROLL_UP,
		.step_us = SAVER_STEP_US,
		.row_count = look->picture->height,
	};
	look->scroll_since_us = since_us;
}

struct idle_outcome idle_apply(const struct idle_policy *policy, int rotate,
			       struct idle_clocks clocks, uint64_t now_us, struct look *look)
{
	struct idle_outcome outcome = { IDLE_AWAKE, NEVER };
	uint64_t from_us[IDLE_STAGE_COUNT];

	for (int stage = IDLE_SHIFTED; stage < IDLE_STAGE_COUNT; stage++) {
		from_us[stage] =
			clock_add(stage == IDLE_SHIFTED ? clocks.pressed_us : clocks.used_us,
				  policy->after_us[stage]);
		if (from_us[stage] <= now_us)
			outcome.stage = stage;
		else
			outcome.next_us = MIN(outcome.next_us, from_us[stage]);
	}

	if (outcome.stage == IDLE_OFF) {
		look->power = POWER_STANDBY;
		return (struct idle_outcome){ IDLE_OFF, NEVER };
	}
	if (look_is_dark(look))
		return outcome;
	if (from_us[IDLE_DIMMED] <= now_us && policy->dims_to_level)
		look->brightness = MIN(look->brightness, policy->dim_level);
	else if (from_us[IDLE_DIMMED] <= now_us)
		look->power = POWER_DIM;
	if (from_us[IDLE_SAVER] <= now_us)
		apply_saver(rotate, from_us[IDLE_SAVER], look);
	/* A shift would interrupt scrolling, which spreads the wear better anyway. */
	if (from_us[IDLE_SHIFTED] <= now_us && look->scroll.direction == SCROLL_STOP) {
		uint64_t next_us = apply_shift(from_us[IDLE_SHIFTED], now_us, look);

		outcome.next_us = MIN(outcome.next_us, next_us);
	}
	return outcome;
}
