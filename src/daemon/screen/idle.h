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
	uint64_t after_us[IDLE_STAGE_COUNT]; /* NEVER turns a stage off */
	bool dims_to_level;		     /* and not by the part's own dim mode */
	int dim_level;
};

/* clang-format off */
#define IDLE_POLICY_DEFAULT { { 0, 5 * US_PER_MINUTE, 10 * US_PER_MINUTE, NEVER, NEVER } }
/* clang-format on */

struct idle_outcome {
	enum idle_stage stage; /* the deepest that was reached */
	uint64_t next_us;      /* when the look changes again, or NEVER */
};

/* When the stages are counted from. */
struct idle_clocks {
	/* Shifting: a live value wears the pixels around it however often it changes. */
	uint64_t pressed_us;
	uint64_t used_us; /* the others */
};

/* Changes @look by every stage that has been reached. */
struct idle_outcome idle_apply(const struct idle_policy *policy, int rotate,
			       struct idle_clocks clocks, uint64_t now_us, struct look *look);
