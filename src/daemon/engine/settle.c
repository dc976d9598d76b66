/* SPDX-License-Identifier: MIT */
/* What follows by itself from a move or a value: leaving, entering and conditions. They go in
 * rounds, and the last round makes no move, so a cycle ends and each .enter still has its .leave.
 */
#include "engine/private.h"

static bool is_unannounced(const struct engine *engine, const struct panel_slot *slot)
{
	int announced = slot->announced == NO_STATE ? NO_STATE
						    : engine->chart->states[slot->announced].parent;

	return announced != named_state(slot) && !is_stopped(engine, slot);
}

static void fire(struct engine *engine, int panel, int state, enum occasion occasion, bool may_move,
		 uint64_t now_us)
{
	struct firing firing = firing_for(engine, panel, state, occasion);
	const struct chart_rule *rule = chart_choose_rule(firing.state, &firing.happened);

	firing.only_sets = !may_move;
	engine->overran |= rule && rule->moves.count > 0 && !may_move;
	engine_fire(engine, &firing, now_us);
}

/* Returns whether there was anything to announce. */
static bool announce_all(struct engine *engine, bool may_move, uint64_t now_us)
{
	bool any = false;

	/* All leave before any enters, as when a page hands a job from one key to another. */
	for (int panel = 0; panel < (int)engine->panel_count; panel++) {
		struct panel_slot *slot = &engine->panels[panel];
		int left = slot->announced;

		if (!is_unannounced(engine, slot) || left == NO_STATE)
			continue;
		slot->announced = NO_STATE;
		fire(engine, panel, left, ON_LEAVE, may_move, now_us);
		any = true;
	}
	for (int panel = 0; panel < (int)engine->panel_count; panel++) {
		struct panel_slot *slot = &engine->panels[panel];

		if (!is_unannounced(engine, slot) || slot->announced != NO_STATE)
			continue;
		/* What was set on the way here decides which case is entered. */
		if (engine->chart->states[named_state(slot)].case_count > 0)
			engine_follow_values(engine, now_us);
		slot->announced = active_state(engine, slot);
		fire(engine, panel, slot->announced, ON_ENTER, may_move, now_us);
		any = true;
	}
	return any;
}

void engine_announce(struct engine *engine, uint64_t now_us)
{
	for (int round = 0; round <= ENGINE_SETTLING_MAX; round++)
		if (!announce_all(engine, round < ENGINE_SETTLING_MAX, now_us))
			return;
}

void engine_see_off(struct engine *engine, int panel, uint64_t now_us)
{
	struct panel_slot *slot = &engine->panels[panel];
	struct firing firing;

	if (slot->announced == NO_STATE)
		return;
	firing = firing_for(engine, panel, slot->announced, ON_LEAVE);
	firing.only_sets = true;
	slot->announced = NO_STATE;
	engine_fire(engine, &firing, now_us);
}

/* Takes the panel's turn: its first condition that holds, or NULL. */
static const struct chart_rule *try_conditions(struct engine *engine, int panel)
{
	struct panel_slot *slot = &engine->panels[panel];
	const struct chart_state *state = slot->playback.named;
	struct value_reader values = values_reader(engine->values);

	if (!slot->unsettled || is_stopped(engine, slot) || is_unannounced(engine, slot))
		return NULL;
	slot->unsettled = false;
	for (size_t i = state ? state->condition_count : 0; i > 0; i--) {
		const struct chart_rule *rule = &state->rules[state->rule_count - i];

		if (chart_guard_holds(&rule->guard, &values))
			return rule;
	}
	return NULL;
}

/* @panel is NO_PANEL for one of chart.setup. */
static panel_set follow_condition(struct engine *engine, int panel, const struct chart_rule *rule,
				  uint64_t now_us)
{
	bool is_change = rule->guard.comparison == COMPARE_CHANGES;
	size_t notes_before = engine->note_count;
	AUTO_BUFFER struct buffer guard = { 0 };
	panel_set moved;

	if (engine->traced)
		chart_guard_describe(engine->chart, &rule->guard, &guard);
	if (panel == NO_PANEL)
		note_trace(engine, panel, "%s%s",
			   is_change ? "" : SETUP_NAME " has when = ", buffer_text(&guard));
	else
		note_trace(engine, panel, "[state %s] has when = %s",
			   engine->panels[panel].playback.named->name, buffer_text(&guard));
	moved = engine_move(engine, &rule->moves,
			    (struct moving){ .own = panel, .only_changes = !is_change }, now_us);
	/* A condition that stays true is tried at each change of its value, to no effect. */
	if (moved == 0)
		engine->note_count = notes_before;
	return moved;
}

/* Each is on its own. The first goes last, so that it wins where two are about one panel. */
static panel_set follow_setup(struct engine *engine, uint64_t now_us)
{
	struct value_reader values = values_reader(engine->values);
	panel_set moved = 0;

	if (!engine->chart || engine->paused)
		return 0;
	for (size_t i = engine->chart->setup.rule_count; i > 0; i--) {
		const struct chart_rule *rule = &engine->chart->setup.rules[i - 1];
		bool is_due = value_sets_meet(&rule->guard.reads, &engine->setup_due) ||
			      (engine->is_starting && rule->guard.comparison != COMPARE_CHANGES);

		if (is_due && chart_guard_holds(&rule->guard, &values))
			moved |= follow_condition(engine, NO_PANEL, rule, now_us);
	}
	engine->setup_due = (struct value_set){ 0 };
	engine->is_starting = false;
	return moved;
}

void engine_retry_setup(struct engine *engine)
{
	engine->is_starting = true;
}

void engine_go_rounds(struct engine *engine, uint64_t now_us)
{
	for (int round = 0; round <= ENGINE_SETTLING_MAX; round++) {
		bool may_move = round < ENGINE_SETTLING_MAX;
		bool any = announce_all(engine, may_move, now_us);
		panel_set moving;

		engine_follow_values(engine, now_us);
		moving = may_move ? follow_setup(engine, now_us) : 0;
		for (int panel = 0; panel < (int)engine->panel_count; panel++) {
			const struct chart_rule *rule = try_conditions(engine, panel);

			if (rule && may_move)
				moving |= follow_condition(engine, panel, rule, now_us);
			engine->overran |= rule && !may_move;
		}
		engine->moved |= moving;
		if (!any && moving == 0)
			break;
		/* Or the next call would take the cycle up again. */
		if (!may_move)
			engine->setup_due = (struct value_set){ 0 };
	}
}

bool engine_settle(struct engine *engine, uint64_t now_us, panel_set *moved)
{
	bool overran;

	engine_go_rounds(engine, now_us);
	*moved |= engine->moved;
	engine->moved = 0;
	engine_cue_changes(engine, values_take_ordered(engine->values), now_us);
	overran = engine->overran;
	engine->overran = false;
	return !overran;
}
