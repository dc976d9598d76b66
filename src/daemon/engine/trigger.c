/* SPDX-License-Identifier: MIT */
/* What presses and the ends of loops do. */
#include "engine/private.h"

/* Each panel of the chart, and the one that shows the state. */
#define TARGETS_MAX (CHART_PANELS_MAX + 1)

/* Where a trigger sends one panel: to a state of the chart, or to a block that may not exist. */
struct target {
	int panel;
	unsigned state;
};

static size_t add_target(struct target *targets, size_t count, int panel, unsigned state)
{
	targets[count] = (struct target){ panel, state };
	return count + (panel != NO_PANEL);
}

static size_t named_targets(const struct engine *engine, int own, const struct chart_pairs *moves,
			    struct target *ret)
{
	size_t count = 0;

	for (size_t i = 0; i < moves->count; i++) {
		struct chart_pair move = moves->items[i];

		if (move.panel != CHART_PAGE)
			count = add_target(ret, count,
					   move.panel == CHART_OWN_PANEL
						   ? own
						   : engine->chart_panels[move.panel],
					   move.value);
	}
	return count;
}

static size_t block_targets(const struct engine *engine, int own, enum trigger trigger,
			    struct target *ret)
{
	static const enum block_field fields[TRIGGER_COUNT][3] = {
		/* The rocker itself, switch 1, switch 2. */
		[TRIGGER_PRESS] = { 0, BLOCK_PRESS_SWITCH1, BLOCK_PRESS_SWITCH2 },
		[TRIGGER_TOP] = { BLOCK_ROCKER_TOP },
		[TRIGGER_MIDDLE] = { BLOCK_ROCKER_MIDDLE },
		[TRIGGER_BOTTOM] = { BLOCK_ROCKER_BOTTOM },
		[TRIGGER_END] = { BLOCK_ROCKER_JUMP, BLOCK_JUMP_SWITCH1, BLOCK_JUMP_SWITCH2 },
	};
	const struct panel_slot *slot = &engine->panels[own];
	int panels[3] = { NO_PANEL, engine->switch1, engine->switch2 };
	size_t count = 0;

	if (slot->block_set == BLOCKS_ROCKER) {
		panels[0] = own;
		panels[1] = panels[2] = NO_PANEL;
	} else if (engine->switch1 == NO_PANEL && own != engine->switch2) {
		panels[1] = own;
	}
	for (int i = 0; i < 3; i++)
		if (fields[trigger][i] && block_get(&slot->playback.block, fields[trigger][i]))
			count = add_target(ret, count, panels[i],
					   block_get(&slot->playback.block, fields[trigger][i]));
	return count;
}

static size_t targets_of(const struct engine *engine, int panel, enum trigger trigger,
			 struct target ret[TARGETS_MAX])
{
	const struct playback *playback = &engine->panels[panel].playback;

	if (playback->type == ENGINE_NAMED)
		return named_targets(engine, panel, &playback->named->moves[trigger], ret);
	return playback->type == ENGINE_BLOCK ? block_targets(engine, panel, trigger, ret) : 0;
}

panel_set engine_move(struct engine *engine, int own, const struct chart_pairs *moves,
		      bool only_changes, const struct waiting_press *press, uint64_t now_us)
{
	struct target targets[TARGETS_MAX];
	size_t count = named_targets(engine, own, moves, targets);
	panel_set moved = 0;

	for (size_t i = 0; i < count; i++) {
		if (only_changes && engine->panels[targets[i].panel].playback.named ==
					    &engine->chart->states[targets[i].state])
			continue;
		if (press && engine_move_on_page_left(engine, press, own, targets[i].panel,
						      targets[i].state))
			continue;
		engine_enter_named(engine, targets[i].panel, targets[i].state, now_us);
		moved |= (panel_set)1 << targets[i].panel;
	}
	/* Last, so that the page which is left remembers the other moves. */
	for (size_t i = 0; i < moves->count; i++) {
		struct chart_pair move = moves->items[i];

		if (move.panel != CHART_PAGE || (only_changes && move.value == engine->page))
			continue;
		engine_show_page(engine, move.value, now_us);
		moved |= engine_page_panels(engine, move.value);
	}
	return moved;
}

bool engine_has_moves(const struct engine *engine, int panel, enum trigger trigger)
{
	const struct chart_state *state = engine->panels[panel].playback.named;
	struct target targets[TARGETS_MAX];

	return state ? state->moves[trigger].count > 0
		     : targets_of(engine, panel, trigger, targets) > 0;
}

void engine_fire(struct engine *engine, int panel, enum trigger trigger, uint64_t now_us)
{
	const struct chart_state *state = engine->panels[panel].playback.named;
	struct target targets[TARGETS_MAX];
	size_t count = state ? 0 : targets_of(engine, panel, trigger, targets);

	if (state)
		engine_move(engine, panel, &state->moves[trigger], false, NULL, now_us);
	for (size_t i = 0; i < count; i++)
		engine_enter_block(engine, targets[i].panel, targets[i].state, now_us);
}

void engine_foresee(const struct engine *engine, int panel, engine_picture_fn foreseen,
		    void *userdata)
{
	enum state_type type = engine->panels[panel].playback.type;
	struct target targets[TARGETS_MAX];

	for (int trigger = 0; trigger < TRIGGER_COUNT; trigger++) {
		size_t count = targets_of(engine, panel, trigger, targets);

		for (size_t i = 0; i < count; i++)
			foreseen(targets[i].panel, type,
				 type == ENGINE_NAMED
					 ? engine->chart->states[targets[i].state].frames[0].picture
					 : targets[i].state,
				 userdata);
	}
}

/* @state is NULL for a block. Returns -1 for a switch that the chart never names. */
static int trigger_of(const struct engine *engine, const struct chart_state *state,
		      const char *which)
{
	int own = chart_find_trigger(state ? engine->chart : NULL, which);

	if (own == TRIGGER_MIDDLE && (!state || state->moves[own].count > 0))
		return own;
	return switch_is_main(which) ? TRIGGER_PRESS : own;
}

void engine_cancel(struct engine *engine, int panel, const char *which)
{
	if (switch_is_main(which))
		engine->panels[panel].press.state = NULL;
}

void engine_press(struct engine *engine, int panel, const char *which, uint64_t now_us)
{
	struct panel_slot *slot = &engine->panels[panel];
	const struct chart_state *state = slot->playback.named;
	int trigger = trigger_of(engine, state, which);

	engine_cancel(engine, panel, which);
	if (is_stopped(engine, slot))
		return;
	if (switch_is_main(which) && state &&
	    (state->moves[TRIGGER_HOLD].count > 0 || state->awaits_hold))
		slot->press = (struct waiting_press){ state, engine->page, slot->memory };
	else if (trigger >= 0)
		engine_fire(engine, panel, trigger, now_us);
}

static void end_gesture(struct engine *engine, int panel, const char *which, bool held,
			uint64_t now_us)
{
	struct waiting_press press = engine->panels[panel].press;
	const struct chart_state *state = press.state;

	if (!state || !switch_is_main(which))
		return;
	engine->panels[panel].press.state = NULL;
	engine_move(engine, panel,
		    &state->moves[held ? TRIGGER_HOLD : trigger_of(engine, state, which)], false,
		    &press, now_us);
}

void engine_hold(struct engine *engine, int panel, const char *which, uint64_t now_us)
{
	end_gesture(engine, panel, which, true, now_us);
}

void engine_release(struct engine *engine, int panel, const char *which, uint64_t now_us)
{
	end_gesture(engine, panel, which, false, now_us);
}
