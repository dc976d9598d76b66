/* SPDX-License-Identifier: MIT */
/* The passing of time. */
#include "engine/private.h"

static uint64_t frame_deadline_of(const struct engine *engine, int panel)
{
	const struct panel_slot *slot = &engine->panels[panel];

	return is_stopped(engine, slot) ? NEVER : playback_deadline_us(&slot->playback);
}

static uint64_t timeout_of(const struct engine *engine, int panel)
{
	const struct panel_slot *slot = &engine->panels[panel];
	const struct chart_rule *rule =
		slot->playback.named && SLIST_EMPTY(&slot->touches) && !is_stopped(engine, slot)
			? chart_find_rule(slot->playback.named, STATE_TRIGGER(ON_TIMEOUT))
			: NULL;

	/* A case with a shorter time may have come to hold when that was past. */
	return rule ? MAX(clock_add(slot->rested_us, rule->after_us), slot->recast_us) : NEVER;
}

static uint64_t deadline_of(const struct engine *engine, int panel)
{
	uint64_t frame_us = frame_deadline_of(engine, panel),
		 timeout_us = timeout_of(engine, panel);

	return MIN(frame_us, timeout_us);
}

/* Of panels that are due at the same time the kit serves switch 1 first, and a jump that it makes
 * then restarts the timer of switch 2 before that is looked at. */
static uint64_t first_deadline(const struct engine *engine, int *ret_panel)
{
	uint64_t first_us = NEVER;

	*ret_panel = NO_PANEL;
	for (size_t rank = 0; rank < engine->panel_count; rank++) {
		uint64_t deadline_us = deadline_of(engine, engine->order[rank]);

		if (deadline_us < first_us) {
			first_us = deadline_us;
			*ret_panel = engine->order[rank];
		}
	}
	return first_us;
}

/* When the playback next does more than change its own picture. */
static uint64_t telling_end_us(const struct engine *engine, int panel)
{
	const struct playback *playback = &engine->panels[panel].playback;
	bool has_moves = playback->named
				 ? chart_find_rule(playback->named, STATE_TRIGGER(ON_END)) != NULL
				 : block_jumps_on(engine, panel, STATE_TRIGGER(ON_END));

	return playback_is_finite(playback) || has_moves ? playback_end_us(playback) : NEVER;
}

uint64_t engine_deadline_us(const struct engine *engine)
{
	uint64_t first_us = NEVER;

	for (int i = 0; i < (int)engine->panel_count; i++) {
		uint64_t frame_us = frame_deadline_of(engine, i),
			 timeout_us = timeout_of(engine, i);

		if (frame_us != NEVER && engine->panels[i].unseen)
			frame_us = telling_end_us(engine, i);
		first_us = MIN(first_us, MIN(frame_us, timeout_us));
	}
	return first_us;
}

static void fire_end(struct engine *engine, int panel, bool is_told, uint64_t end_us)
{
	struct panel_slot *slot = &engine->panels[panel];
	uint64_t rested_us = slot->rested_us;
	int state = named_state(slot);
	struct firing firing;

	if (state == NO_STATE) {
		block_jump(engine, panel, STATE_TRIGGER(ON_END), end_us);
		return;
	}
	firing = firing_for(engine, panel, active_state(engine, slot), ON_END);
	/* Loops that end within one wake count as one, as their frames do. */
	if (is_told && slot->ended_state != state)
		note_end(engine, panel, engine->chart->states[state].name);
	else
		firing.cues = NULL;
	slot->ended_state = state;
	engine_fire(engine, &firing, end_us);
	/* Or a state that loops by a move to itself would never time out. */
	if (named_state(slot) == state)
		slot->rested_us = rested_us;
}

/* Only the end of a loop can touch another panel, so all frames before it are one step. */
static void step_frames(struct engine *engine, int panel, bool is_told, uint64_t deadline_us,
			uint64_t now_us)
{
	struct panel_slot *slot = &engine->panels[panel];
	uint64_t end_us = telling_end_us(engine, panel);

	slot->changes |= ENGINE_TIMER;
	if (deadline_us == end_us && playback_is_finite(&slot->playback)) {
		slot->playback.finished = true;
	} else {
		playback_seek(&slot->playback,
			      deadline_us == end_us ? end_us : MIN(now_us, end_us - 1));
		slot->changes |= ENGINE_DRAW;
	}
	if (deadline_us == end_us)
		fire_end(engine, panel, is_told, end_us);
}

static void time_out(struct engine *engine, int panel, uint64_t deadline_us)
{
	struct firing firing =
		firing_for(engine, panel, active_state(engine, &engine->panels[panel]), ON_TIMEOUT);

	engine->panels[panel].rested_us = NEVER;
	firing.cues = NULL;
	engine_fire(engine, &firing, deadline_us);
}

/* All that is behind slips by the same amount, and so stays in step. */
static void drop_time(struct engine *engine, uint64_t behind_us, uint64_t now_us)
{
	for (int i = 0; i < (int)engine->panel_count; i++) {
		if (frame_deadline_of(engine, i) <= now_us)
			engine->panels[i].playback.start_us += behind_us + CHART_INTERVAL_MIN_US;
		if (timeout_of(engine, i) <= now_us)
			engine->panels[i].rested_us += behind_us + CHART_INTERVAL_MIN_US;
	}
}

void engine_advance(struct engine *engine, uint64_t now_us)
{
	bool traced = engine->traced;

	for (int steps = 0;; steps++) {
		int panel;
		uint64_t deadline_us = first_deadline(engine, &panel);
		bool is_told = steps < ENGINE_TOLD_STEPS_MAX;

		if (panel == NO_PANEL || deadline_us > now_us)
			break;
		if (steps == ENGINE_STEPS_MAX) {
			drop_time(engine, now_us - deadline_us, now_us);
			break;
		}
		engine->traced &= is_told;
		if (deadline_us == frame_deadline_of(engine, panel))
			step_frames(engine, panel, is_told, deadline_us, now_us);
		else
			time_out(engine, panel, deadline_us);
		/* A count that is catching up must not pass the condition that ends it. */
		if (engine->chart && values_have_changed(engine->values))
			engine_go_rounds(engine, deadline_us);
		else if (is_told)
			engine_announce(engine, deadline_us);
	}
	engine->traced = traced;
}
