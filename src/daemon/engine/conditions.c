/* SPDX-License-Identifier: MIT */
/* Moves that values cause. */
#include "engine/private.h"

void engine_note_value(struct engine *engine, int value)
{
	for (size_t i = 0; i < engine->panel_count; i++) {
		const struct chart_state *state = engine->panels[i].playback.named;

		for (size_t n = 0; state && n < state->condition_count; n++)
			engine->panels[i].unsettled |= state->conditions[n].value == value;
	}
}

/* Takes the panel's turn: the moves of its first condition that holds, or NULL. */
static const struct chart_pairs *try_conditions(struct engine *engine, int panel,
						const struct value_reader *values)
{
	struct panel_slot *slot = &engine->panels[panel];
	const struct chart_state *state = slot->playback.named;

	if (!slot->unsettled || is_stopped(engine, slot))
		return NULL;
	slot->unsettled = false;
	for (size_t i = 0; state && i < state->condition_count; i++) {
		const struct chart_condition *condition = &state->conditions[i];

		if (chart_condition_holds(condition,
					  values->read(condition->value, values->userdata)))
			return &condition->moves;
	}
	return NULL;
}

bool engine_settle(struct engine *engine, const struct value_reader *values, uint64_t now_us,
		   panel_set *moved)
{
	for (int round = 0; round <= ENGINE_SETTLING_MAX; round++) {
		panel_set moving = 0;
		bool overran = false;

		for (int panel = 0; panel < (int)engine->panel_count; panel++) {
			const struct chart_pairs *moves = try_conditions(engine, panel, values);

			if (moves && round == ENGINE_SETTLING_MAX)
				overran = true;
			else if (moves)
				moving |= engine_move(engine, panel, moves, true, NULL, now_us);
		}
		*moved |= moving;
		if (moving == 0)
			return !overran;
	}
	return false;
}
