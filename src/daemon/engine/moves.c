/* SPDX-License-Identifier: MIT */
/* The moves of a deck's states, and the way back. */
#include "engine/private.h"

void trail_push(struct trail *trail, int step)
{
	if (trail->depth == ENGINE_TRAIL_MAX)
		memmove(trail->steps, trail->steps + 1, --trail->depth * sizeof(trail->steps[0]));
	trail->steps[trail->depth++] = (uint16_t)step;
}

int trail_pop(struct trail *trail)
{
	return trail->depth > 0 ? trail->steps[--trail->depth] : -1;
}

static int panel_of(const struct engine *engine, struct chart_pair move, int own)
{
	if (move.panel == CHART_PAGE)
		return NO_PANEL;
	return move.panel == CHART_OWN_PANEL ? own : engine->chart_panels[move.panel];
}

static void move_in_memory(struct memory *memory, int state)
{
	if (state == CHART_BACK)
		state = trail_pop(&memory->trail);
	else if (memory->has_state && memory->state != state)
		trail_push(&memory->trail, memory->state);
	if (state < 0)
		return;
	memory->has_state = true;
	memory->state = (uint16_t)state;
}

enum outcome {
	STAYED,
	MOVED,
	CAME_BY_A_PAGE, /* so its way back is the board's */
};

static enum outcome move_panel(struct engine *engine, int panel, int state, struct moving how,
			       uint64_t now_us)
{
	struct panel_slot *slot = &engine->panels[panel];
	struct memory *memory;

	if (how.only_changes && state != CHART_BACK && named_state(slot) == state)
		return STAYED;
	if (how.origin && engine_has_left_page(engine, how.origin, how.own, panel, &memory)) {
		note_trace(engine, panel, "the move counts for the page that was left");
		if (memory)
			move_in_memory(memory, state);
		return STAYED;
	}
	if (state != CHART_BACK) {
		engine_enter_named(engine, panel, state, now_us);
		return MOVED;
	}
	if (slot->trail.depth > 0) {
		engine_place(engine, panel, trail_pop(&slot->trail), now_us);
		return MOVED;
	}
	if (engine->page_trail.depth > 0 && engine_is_on_page(engine, panel))
		return CAME_BY_A_PAGE;
	note_trace(engine, panel, "there is nowhere to go back to");
	return STAYED;
}

panel_set engine_move(struct engine *engine, const struct chart_pairs *moves, struct moving how,
		      uint64_t now_us)
{
	bool turns_back = false;
	panel_set moved = 0;
	int page = NO_PAGE;

	for (size_t i = 0; i < moves->count; i++) {
		struct chart_pair move = moves->items[i];
		int panel = panel_of(engine, move, how.own);
		enum outcome outcome = STAYED;

		if (panel != NO_PANEL)
			outcome = move_panel(engine, panel, move.value, how, now_us);
		else if (move.panel == CHART_PAGE &&
			 !(how.only_changes && move.value == engine->page))
			page = move.value;
		if (outcome == MOVED)
			moved |= (panel_set)1 << panel;
		turns_back |= outcome == CAME_BY_A_PAGE;
	}
	/* Last, so that the page which is left remembers the other moves. */
	if (page != NO_PAGE)
		engine_show_page(engine, page, now_us);
	else if (turns_back)
		engine_turn_page(engine, trail_pop(&engine->page_trail), now_us);
	else
		return moved;
	return moved | engine_page_panels(engine, engine->page);
}

void engine_foresee(const struct engine *engine, int panel, engine_picture_fn foreseen,
		    void *userdata)
{
	const struct chart_state *state = engine->panels[panel].playback.named;

	block_foresee(engine, panel, foreseen, userdata);
	for (size_t i = 0; state && i < state->rule_count - state->condition_count; i++) {
		const struct chart_pairs *moves = &state->rules[i].moves;

		for (size_t n = 0; n < moves->count; n++) {
			struct chart_pair move = moves->items[n];
			int to = panel_of(engine, move, panel);

			if (to != NO_PANEL && move.value != CHART_BACK)
				foreseen(to, ENGINE_NAMED,
					 engine->chart->states[move.value].frames[0].picture,
					 userdata);
		}
	}
}
