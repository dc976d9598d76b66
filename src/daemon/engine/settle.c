/* SPDX-License-Identifier: MIT */
/* What follows by itself from a move or a value: leaving, entering and conditions. They go in
 * rounds, and the last round makes no move, so a cycle ends and each .enter still has its .leave.
 */
#include "engine/private.h"

static bool is_unannounced(const struct engine *engine, const struct panel_slot *slot)
{
	return slot->announced != named_state(slot) && !is_stopped(engine, slot);
}

static void fire(struct engine *engine, int panel, int state, enum occasion occasion, bool may_move,
		 uint64_t now_us)
{
	struct firing firing = firing_for(engine, panel, state, occasion);

	if (!may_move) {
		engine->overran |= chart_choose_rule(firing.state, &firing.happened) != NULL;
		firing.state = NULL;
	}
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
		slot->announced = named_state(slot);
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

void engine_see_off(struct engine *engine, int panel)
{
	struct panel_slot *slot = &engine->panels[panel];
	struct firing firing;

	if (slot->announced == NO_STATE)
		return;
	firing = firing_for(engine, panel, slot->announced, ON_LEAVE);
	firing.state = NULL;
	slot->announced = NO_STATE;
	engine_fire(engine, &firing, 0);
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

		if (chart_guard_holds(&rule->guard,
				      values.read(rule->guard.value, values.userdata)))
			return rule;
	}
	return NULL;
}

static panel_set follow_condition(struct engine *engine, int panel, const struct chart_rule *rule,
				  uint64_t now_us)
{
	size_t notes_before = engine->note_count;
	panel_set moved;

	note_trace(engine, panel, "[state %s] has when = %s %s %.64s",
		   engine->panels[panel].playback.named->name,
		   engine->chart->values[rule->guard.value].name,
		   comparison_names[rule->guard.comparison], rule->guard.constant);
	moved = engine_move(engine, &rule->moves,
			    (struct moving){ .own = panel, .only_changes = true }, now_us);
	/* A condition that stays true is tried at each change of its value, to no effect. */
	if (moved == 0)
		engine->note_count = notes_before;
	return moved;
}

static void note_values(struct engine *engine)
{
	struct value_set changed = values_take_changed(engine->values);

	for (size_t i = 0; i < engine->panel_count; i++) {
		const struct chart_state *state = engine->panels[i].playback.named;

		engine->panels[i].unsettled |=
			state && value_sets_meet(&state->conditions_read, &changed);
	}
}

bool engine_settle(struct engine *engine, uint64_t now_us, panel_set *moved)
{
	bool overran;

	note_values(engine);
	for (int round = 0; round <= ENGINE_SETTLING_MAX; round++) {
		bool may_move = round < ENGINE_SETTLING_MAX;
		bool any = announce_all(engine, may_move, now_us);
		panel_set moving = 0;

		for (int panel = 0; panel < (int)engine->panel_count; panel++) {
			const struct chart_rule *rule = try_conditions(engine, panel);

			if (rule && may_move)
				moving |= follow_condition(engine, panel, rule, now_us);
			engine->overran |= rule && !may_move;
		}
		*moved |= moving;
		if (!any && moving == 0)
			break;
	}
	overran = engine->overran;
	engine->overran = false;
	return !overran;
}
