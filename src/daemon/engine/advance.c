/* SPDX-License-Identifier: MIT */
/* The passing of time. */
#include "engine/private.h"

static uint64_t deadline_of(const struct engine *engine, int panel)
{
	const struct panel_slot *slot = &engine->panels[panel];

	return is_stopped(engine, slot) ? NEVER : playback_deadline_us(&slot->playback);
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

/* When the run next does more than change its own picture. */
static uint64_t telling_end_us(const struct engine *engine, int panel)
{
	const struct playback *playback = &engine->panels[panel].playback;

	return playback_is_finite(playback) || engine_has_moves(engine, panel, TRIGGER_END)
		       ? playback_end_us(playback)
		       : NEVER;
}

uint64_t engine_deadline_us(const struct engine *engine)
{
	uint64_t first_us = NEVER;

	for (int i = 0; i < (int)engine->panel_count; i++) {
		uint64_t deadline_us = deadline_of(engine, i);

		if (deadline_us != NEVER && engine->panels[i].unseen)
			deadline_us = telling_end_us(engine, i);
		first_us = MIN(first_us, deadline_us);
	}
	return first_us;
}

/* Only the end of a loop can touch another panel, so all frames before it are one step. */
static void step(struct engine *engine, int panel, uint64_t deadline_us, uint64_t now_us)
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
	if (deadline_us == end_us && slot->playback.type == ENGINE_NAMED) {
		slot->changes |= ENGINE_ENDED;
		slot->ended_state = slot->playback.state;
	}
	if (deadline_us == end_us)
		engine_fire(engine, panel, TRIGGER_END, end_us);
}

/* All that is behind slips by the same amount, and so stays in step. */
static void drop_time(struct engine *engine, uint64_t behind_us, uint64_t now_us)
{
	for (int i = 0; i < (int)engine->panel_count; i++)
		if (deadline_of(engine, i) <= now_us)
			engine->panels[i].playback.start_us += behind_us + CHART_INTERVAL_MIN_US;
}

void engine_advance(struct engine *engine, uint64_t now_us)
{
	for (int steps = 0;; steps++) {
		int panel;
		uint64_t deadline_us = first_deadline(engine, &panel);

		if (panel == NO_PANEL || deadline_us > now_us)
			return;
		if (steps == ENGINE_STEPS_MAX) {
			drop_time(engine, now_us - deadline_us, now_us);
			return;
		}
		step(engine, panel, deadline_us, now_us);
	}
}
