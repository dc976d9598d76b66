/* SPDX-License-Identifier: MIT */
#pragma once

#include "driver/planner/cover.h"
#include "driver/planner/motion.h"

/* Fills, clears and copies in one plan. */
#define COMMANDS_MAX 4

struct workspace {
	struct prices prices;
	struct plane wanted;
	struct plane shown;
	struct mask deep;
	struct mask wrong[COMMANDS_MAX + 1]; /* before any command, and after each */
	struct scores scores;
	struct motion_search motion;
};

/* Chooses the SSD1331's graphic commands, the most rewarding first, as long as they settle
 * within @budget_ns. Carries them out on work->shown. Returns their number. */
int commands_choose(struct workspace *work, int64_t budget_ns, struct step ret[COMMANDS_MAX]);
