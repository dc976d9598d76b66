/* SPDX-License-Identifier: MIT */
/* Where the kit's attribute blocks send the panels. */
#include "engine/private.h"

enum {
	THE_ROCKER,
	SWITCH_1,
	SWITCH_2,
	JUMPERS
};

/* The field that holds an address for each of those. */
static const struct jump {
	struct trigger trigger;
	enum block_field fields[JUMPERS];
} jumps[] = {
	{ { ON_PRESS, "main" }, { 0, BLOCK_PRESS_SWITCH1, BLOCK_PRESS_SWITCH2 } },
	{ { ON_PRESS, "top" }, { BLOCK_ROCKER_TOP } },
	{ { ON_PRESS, "middle" }, { BLOCK_ROCKER_MIDDLE } },
	{ { ON_PRESS, "bottom" }, { BLOCK_ROCKER_BOTTOM } },
	{ { ON_END }, { BLOCK_ROCKER_JUMP, BLOCK_JUMP_SWITCH1, BLOCK_JUMP_SWITCH2 } },
};

/* A block that may not exist. */
struct target {
	int panel;
	unsigned address;
};

static size_t find_targets(const struct engine *engine, int own, const struct trigger *happened,
			   struct target ret[JUMPERS])
{
	const struct panel_slot *slot = &engine->panels[own];
	int panels[JUMPERS] = { NO_PANEL, engine->switch1, engine->switch2 };
	const struct jump *jump = jumps;
	size_t count = 0;

	while (jump < jumps + ARRAY_SIZE(jumps) && !trigger_equal(&jump->trigger, happened))
		jump++;
	if (slot->playback.type != ENGINE_BLOCK || jump == jumps + ARRAY_SIZE(jumps))
		return 0;
	if (slot->block_set == BLOCKS_ROCKER) {
		panels[THE_ROCKER] = own;
		panels[SWITCH_1] = panels[SWITCH_2] = NO_PANEL;
	} else if (engine->switch1 == NO_PANEL && own != engine->switch2) {
		panels[SWITCH_1] = own;
	}
	for (int i = 0; i < JUMPERS; i++) {
		unsigned address =
			jump->fields[i] ? block_get(&slot->playback.block, jump->fields[i]) : 0;

		if (address != 0 && panels[i] != NO_PANEL)
			ret[count++] = (struct target){ .panel = panels[i], .address = address };
	}
	return count;
}

bool block_jumps_on(const struct engine *engine, int panel, const struct trigger *happened)
{
	return find_targets(engine, panel, happened, (struct target[JUMPERS]){ 0 }) > 0;
}

void block_jump(struct engine *engine, int panel, const struct trigger *happened, uint64_t now_us)
{
	struct target targets[JUMPERS];
	size_t count = find_targets(engine, panel, happened, targets);

	for (size_t i = 0; i < count; i++)
		engine_enter_block(engine, targets[i].panel, targets[i].address, now_us);
}

void block_foresee(const struct engine *engine, int panel, engine_picture_fn foreseen,
		   void *userdata)
{
	for (size_t jump = 0; jump < ARRAY_SIZE(jumps); jump++) {
		struct target targets[JUMPERS];
		size_t count = find_targets(engine, panel, &jumps[jump].trigger, targets);

		for (size_t i = 0; i < count; i++)
			foreseen(targets[i].panel, ENGINE_BLOCK, targets[i].address, userdata);
	}
}
