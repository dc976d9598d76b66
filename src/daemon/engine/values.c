/* SPDX-License-Identifier: MIT */
/* Between rules and values, both ways. */
#include <stdio.h>

#include "engine/private.h"
#include "states/assignment.h"

static int make_set(struct engine *engine, const struct assignment *set, uint64_t now_us,
		    struct error *error)
{
	struct value_reader reader = values_reader(engine->values);
	AUTO_BUFFER struct buffer text = { 0 };
	int r = assignment_evaluate(engine->chart, set, &reader, &text, error);

	if (r < 0)
		return r;
	return values_set(engine->values,
			  &(struct value_order){ .name = engine->chart->values[set->value].name,
						 .text = r > 0 ? buffer_text(&text) : NULL,
						 .duration_us = NEVER },
			  now_us, error);
}

void engine_make_sets(struct engine *engine, int panel, const struct chart_rule *rule,
		      uint64_t now_us)
{
	for (size_t i = 0; i < rule->set_count; i++) {
		const struct assignment *set = &rule->sets[i];
		const struct value *value = values_declared(engine->values, set->value);
		struct error error;

		if (make_set(engine, set, now_us, &error) < 0)
			note_trace(engine, panel, "set = %.80s: %s", set->text, error.message);
		else if (value && value->text)
			note_trace(engine, panel, "set = %.80s: it is now \"%s\"", set->text,
				   value->text);
		else
			note_trace(engine, panel, "set = %.80s: it is now unset", set->text);
	}
}

static bool keep_the_same_time(const struct chart_state *a, const struct chart_state *b)
{
	bool same = a->frame_count == b->frame_count && a->loops == b->loops;

	for (size_t i = 0; same && i < a->frame_count; i++)
		same = a->frames[i].end_us == b->frames[i].end_us &&
		       (i == 0 || a->frames[i].picture == b->frames[i].picture);
	return same;
}

/* An animation goes on through a case that leaves it alone, and else starts again. */
static void recast(struct engine *engine, int panel, const struct chart_state *named,
		   uint64_t now_us)
{
	struct panel_slot *slot = &engine->panels[panel];
	struct playback *playback = &slot->playback;

	note_trace(engine, panel, "follows [state %s] now", named->name);
	if (!keep_the_same_time(playback->named, named))
		*playback =
			(struct playback){ .type = ENGINE_NAMED,
					   .state = playback->state,
					   .start_us = is_stopped(engine, slot) ? slot->stopped_us
										: now_us };
	playback->named = named;
	if (slot->announced != NO_STATE &&
	    engine->chart->states[slot->announced].parent == named->parent)
		slot->announced = active_state(engine, slot);
	slot->recast_us = now_us;
	slot->changes |= ENGINE_RECAST | ENGINE_DRAW;
	slot->unsettled = true;
}

void engine_follow_values(struct engine *engine, uint64_t now_us)
{
	struct value_set changed = values_take_changed(engine->values);
	struct value_reader reader = values_reader(engine->values);

	value_set_join(&engine->setup_due, &changed);
	for (int panel = 0; panel < (int)engine->panel_count; panel++) {
		struct panel_slot *slot = &engine->panels[panel];
		const struct chart_state *named = slot->playback.named, *state;

		if (!named)
			continue;
		state = &engine->chart->states[named->parent];
		slot->unsettled |= value_sets_meet(&named->conditions_read, &changed);
		if (value_sets_meet(&state->cases_read, &changed))
			named = chart_choose_case(state, &reader);
		if (named != slot->playback.named)
			recast(engine, panel, named, now_us);
	}
}

void engine_cue_changes(struct engine *engine, struct value_set changed, uint64_t now_us)
{
	for (int value; engine->cues && (value = value_set_take_first(&changed)) >= 0;) {
		char name[CHART_NAME_SIZE];

		snprintf(name, sizeof(name), VALUE_CUE_FORMAT, engine->chart->values[value].name);
		if (note_actions(engine, engine->cues, CUE_ACT, NO_PANEL, name,
				 STATE_TRIGGER(ON_CHANGE)) > 0)
			values_note_cue(engine->values, value, now_us);
	}
}
