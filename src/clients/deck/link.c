/* SPDX-License-Identifier: MIT */
/* Joins moves to their states, and works out which panels can come to show each state. */
#include "base/panel-set.h"
#include "base/parse.h"
#include "base/words.h"
#include "deck/draft.h"
#include "deck/spelling.h"
#include "parts/part.h"
#include "states/live-face.h"

#define NO_SUCH_SWITCH "no panel that shows this state has that switch"

struct search {
	struct draft *draft;
	uint64_t named_panels[CHART_PANELS_MAX];
	/* States whose panels have grown since their moves were followed. */
	int *stack;
	bool *stacked;
	size_t depth;
};

static int find_name(struct draft *draft, const struct index *names, const char *name)
{
	AUTO_FREE char *folded = spelling_fold(name);

	draft->out_of_memory |= !folded;
	return folded ? index_find(names, folded) : -1;
}

int draft_find_state(struct draft *draft, const char *name)
{
	return find_name(draft, &draft->state_names, name);
}

int draft_find_page(struct draft *draft, const char *name)
{
	return find_name(draft, &draft->page_names, name);
}

int deck_board_find_panel(const struct deck_board *board, const char *name)
{
	for (size_t i = 0; board && i < MIN(board->panel_count, PANELS_MAX); i++)
		if (strcasecmp(board->panels[i].name, name) == 0)
			return (int)i;
	return -1;
}

static struct chart_pairs *pairs_of(struct chart *chart, const struct draft_move *move)
{
	if (move->place == MOVE_IN_START)
		return &chart->starts;
	if (move->place == MOVE_IN_PAGE)
		return &chart->pages[move->from].states;
	if (move->place == MOVE_ON_TRIGGER)
		return &chart->states[move->from].moves[move->which];
	return &chart->states[move->from].conditions[move->which].moves;
}

static void join_move(struct draft *draft, const struct draft_move *move)
{
	struct chart_pair pair = { move->panel, draft_find_state(draft, move->to) };
	int page = pair.value < 0 ? draft_find_page(draft, move->to) : -1;
	struct error error;

	if (page >= 0)
		pair = (struct chart_pair){ CHART_PAGE, page };
	if (page >= 0 && move->panel != CHART_OWN_PANEL)
		draft_error(draft, move->line, "\"%.64s\" is a page, and a panel takes a state",
			    move->to);
	else if (pair.value < 0)
		draft_error(draft, move->line, "there is no state %s\"%.64s\"%s",
			    draft->chart->page_count > 0 ? "or page " : "", move->to,
			    syntax_hint(move->to));
	else if (chart_add_pair(draft->chart, pairs_of(draft->chart, move), pair, &error) < 0)
		draft_error(draft, move->line, "%s", error.message);
}

/* The engine tells a hold from a press, and an end from a loop, only where it has a reason to. */
static void make_room_for_actions(struct draft *draft, int index)
{
	struct chart_pairs *moves = draft->chart->states[index].moves;
	struct draft_state *state = &draft->states[index];
	struct chart_pair again = { CHART_OWN_PANEL, index };

	draft->chart->states[index].awaits_hold =
		state->action_lines[TRIGGER_HOLD] && moves[TRIGGER_HOLD].count == 0 &&
		moves[TRIGGER_PRESS].count + moves[TRIGGER_MIDDLE].count > 0;
	if (!state->action_lines[TRIGGER_END] || state->trigger_lines[TRIGGER_END])
		return;
	state->trigger_lines[TRIGGER_END] = state->action_lines[TRIGGER_END];
	if (state->loops <= 0)
		draft->out_of_memory |=
			chart_add_pair(draft->chart, &moves[TRIGGER_END], again, NULL) < 0;
}

/* Only the daemon can follow values, and keep blinks in step. */
static void hand_over_face(struct draft *draft, int index)
{
	const struct draft_state *state = &draft->states[index];
	struct buffer face = { 0 };

	if (!state->follows_values && !state->face.scrolls && state->face.blink_us == 0)
		return;
	if (state->live_paper_line && state->image_count > 0)
		draft_error(draft, state->live_paper_line,
			    "beside a picture this cannot follow a value; use \"when\" and a "
			    "second state");
	words_append_quoted(&face, state->text ? state->text : "");
	draft->out_of_memory |= buffer_printf(&face, " %s", buffer_text(&state->face_keys)) < 0;
	if (face.size > LIVE_FACE_BYTES_MAX)
		draft_error(draft, state->line, "a face has at most %zu bytes",
			    LIVE_FACE_BYTES_MAX);
	draft->chart->states[index].face = (char *)face.data;
	draft->chart->states[index].has_icon = state->image_count > 0;
}

static void reach(struct search *search, int state, uint64_t panels)
{
	uint64_t *known = &search->draft->states[state].panels;

	if ((panels & ~*known) == 0)
		return;
	*known |= panels;
	if (!search->stacked[state])
		search->stack[search->depth++] = state;
	search->stacked[state] = true;
}

static void follow(struct search *search, const struct chart_pairs *moves, uint64_t own_panels)
{
	for (size_t i = 0; i < moves->count; i++) {
		struct chart_pair move = moves->items[i];

		if (move.panel != CHART_PAGE)
			reach(search, move.value,
			      move.panel == CHART_OWN_PANEL ? own_panels
							    : search->named_panels[move.panel]);
	}
}

static void spread(struct search *search)
{
	while (search->depth > 0) {
		int state = search->stack[--search->depth];

		search->stacked[state] = false;
		for (int trigger = 0; trigger < TRIGGER_COUNT; trigger++)
			follow(search, &search->draft->chart->states[state].moves[trigger],
			       search->draft->states[state].panels);
		for (size_t i = 0; i < search->draft->chart->states[state].condition_count; i++)
			follow(search, &search->draft->chart->states[state].conditions[i].moves,
			       search->draft->states[state].panels);
	}
}

static bool follows_main_switch(int trigger)
{
	return trigger == TRIGGER_PRESS || trigger == TRIGGER_HOLD;
}

static bool can_fire(const struct draft *draft, const struct draft_state *state, int trigger)
{
	bool is_main = follows_main_switch(trigger);

	for (size_t i = 0; i < MIN(draft->board->panel_count, PANELS_MAX); i++) {
		const struct switch_set *set = &draft->board->panels[i].switches;

		if (state->panels >> i & 1 &&
		    (is_main ? switch_set_has(set, SWITCH_MAIN) ||
				       switch_set_has(set, SWITCH_MIDDLE)
			     : switch_set_find(set, chart_trigger_name(draft->chart, trigger)) >=
				       0))
			return true;
	}
	return trigger == TRIGGER_END;
}

static const char *lack(int trigger)
{
	if (follows_main_switch(trigger))
		return NO_SUCH_SWITCH
			"; this follows only the plain \"switch\", or a rocker's middle";
	return NO_SUCH_SWITCH;
}

static void check_switches(struct draft *draft, const struct draft_state *state)
{
	for (int trigger = 0; trigger < TRIGGER_COUNT; trigger++) {
		if (state->trigger_lines[trigger] && !can_fire(draft, state, trigger))
			draft_warning(draft, state->trigger_lines[trigger], "on-%s: %s",
				      chart_trigger_name(draft->chart, trigger), lack(trigger));
		if (state->action_lines[trigger] && !can_fire(draft, state, trigger))
			draft_warning(draft, state->action_lines[trigger], "%s", lack(trigger));
	}
}

static void find_panels(struct search *search)
{
	struct draft *draft = search->draft;
	const struct chart *chart = draft->chart;

	for (size_t i = 0; i < chart->panel_count; i++)
		search->named_panels[i] =
			UINT64_C(1)
			<< MAX(deck_board_find_panel(draft->board, chart->panels[i]), 0);
	follow(search, &chart->starts, 0);
	for (size_t i = 0; i < chart->page_count; i++)
		follow(search, &chart->pages[i].states, 0);
	spread(search);

	for (size_t i = 0; i < chart->state_count; i++) {
		struct draft_state *state = &draft->states[i];

		state->reachable = state->panels != 0;
		/* A line with an error may be the one that leads here. */
		if (!state->reachable && draft->error_count == 0)
			draft_warning(
				draft, state->line,
				"the state \"%s\" is unreachable from the start; only goto can "
				"show it",
				chart->states[i].name);
		else if (state->reachable && draft->board)
			check_switches(draft, state);
	}
	/* Such a state is there for goto, which may put it on any panel. */
	for (size_t i = 0; i < chart->state_count; i++)
		if (!draft->states[i].reachable)
			reach(search, (int)i, UINT64_MAX);
	spread(search);
}

void draft_link(struct draft *draft)
{
	AUTO_FREE int *stack = calloc(draft->chart->state_count + 1, sizeof(*stack));
	AUTO_FREE bool *stacked = calloc(draft->chart->state_count + 1, sizeof(*stacked));

	for (size_t i = 0; i < draft->move_count; i++)
		join_move(draft, &draft->moves[i]);
	for (int i = 0; i < (int)draft->chart->state_count; i++) {
		make_room_for_actions(draft, i);
		hand_over_face(draft, i);
	}
	for (size_t i = 0; i < draft->script->action_count; i++) {
		struct script_action *action = &draft->script->actions[i];
		int index = draft_find_state(draft, action->state);

		action->awaits_release =
			index >= 0 && (draft->states[index].action_lines[TRIGGER_HOLD] ||
				       draft->states[index].trigger_lines[TRIGGER_HOLD]);
	}
	if (stack && stacked)
		find_panels(&(struct search){ draft, .stack = stack, .stacked = stacked });
	else
		draft->out_of_memory = true;
}
