/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/clock.h"
#include "screen/look.h"

/* Care for a panel that nobody is using. Pure, given the time. */

enum idle_stage {
	IDLE_AWAKE,
	IDLE_SHIFTED,
	IDLE_DIMMED,
	IDLE_SAVER,
	IDLE_OFF,
	IDLE_STAGE_COUNT,
};

extern const char *const idle_stage_names[IDLE_STAGE_COUNT];

struct idle_policy {
	uint64_t after_us[IDLE_STAGE_COUNT]; /* from the last activity; NEVER turns a stage off */
};

/* clang-format off */
#define IDLE_POLICY_DEFAULT { { 0, 5 * US_PER_MINUTE, 10 * US_PER_MINUTE, NEVER, NEVER } }
/* clang-format on */

struct idle_outcome {
	enum idle_stage stage; /* the deepest that was reached */
	uint64_t next_us;      /* when the look changes again, or NEVER */
};

/* Changes @look by every stage that the time since @active_us has reached. */
struct idle_outcome idle_apply(const struct idle_policy *policy, int rotate, uint64_t active_us,
			       uint64_t now_us, struct look *look);
