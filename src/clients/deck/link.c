/* SPDX-License-Identifier: MIT */
/* Joins moves to their states, and works out which panels can come to show each state. */
#include "base/panel-set.h"
#include "base/parse.h"
#include "deck/draft.h"
#include "deck/spelling.h"
#include "parts/part.h"

struct search {
	struct draft *draft;
	uint64_t named_panels[CHART_PANELS_MAX];
	/* States whose panels have grown since their moves were followed. */
	int *stack;
	bool *stacked;
	size_t depth;
};

int draft_find_state(struct draft *draft, const char *name)
{
	AUTO_FREE char *folded = spelling_fold(name);

	draft->out_of_memory |= !folded;
	return folded ? index_find(&draft->state_names, folded) : -1;
}

int deck_board_find_panel(const struct deck_board *board, const char *name)
{
	for (size_t i = 0; board && i < MIN(board->panel_count, PANELS_MAX); i++)
		if (strcasecmp(board->panels[i].name, name) == 0)
			return (int)i;
	return -1;
}

static void join_move(struct draft *draft, const struct draft_move *move)
{
	struct chart *chart = draft->chart;
	struct chart_pair pair = { move->panel, draft_find_state(draft, move->to) };
	struct chart_pairs *pairs =
		move->from < 0 ? &chart->starts : &chart->states[move->from].moves[move->trigger];
	struct error error;

	if (pair.value < 0)
		draft_error(draft, move->line, "there is no state \"%.64s\"%s", move->to,
			    syntax_hint(move->to));
	else if (chart_add_pair(chart, pairs, pair, &error) < 0)
		draft_error(draft, move->line, "%s", error.message);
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
	}
}

static void check_switches(struct draft *draft, const struct draft_state *state)
{
	static const unsigned needs[TRIGGER_COUNT] = {
		[TRIGGER_PRESS] = 1 << SWITCH_MAIN | 1 << SWITCH_MIDDLE,
		[TRIGGER_HOLD] = 1 << SWITCH_MAIN | 1 << SWITCH_MIDDLE,
		[TRIGGER_TOP] = 1 << SWITCH_TOP,
		[TRIGGER_MIDDLE] = 1 << SWITCH_MIDDLE,
		[TRIGGER_BOTTOM] = 1 << SWITCH_BOTTOM,
	};
	unsigned switches = 0;

	for (size_t i = 0; i < MIN(draft->board->panel_count, PANELS_MAX); i++)
		if (state->panels >> i & 1)
			switches |= draft->board->panels[i].switches;
	for (int trigger = 0; trigger < TRIGGER_COUNT; trigger++)
		if (state->trigger_lines[trigger] && needs[trigger] && !(switches & needs[trigger]))
			draft_warning(draft, state->trigger_lines[trigger],
				      "on-%s: no panel that shows this state has that switch",
				      trigger_names[trigger]);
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
	spread(search);

	for (size_t i = 0; i < chart->state_count; i++) {
		struct draft_state *state = &draft->states[i];

		state->reachable = state->panels != 0;
		/* A line with an error may be the one that leads here. */
		if (!state->reachable && draft->error_count == 0)
			draft_warning(draft, state->line,
				      "the state \"%s\" is unreachable from [start]; only goto can "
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
	if (stack && stacked)
		find_panels(&(struct search){ draft, .stack = stack, .stacked = stacked });
	else
		draft->out_of_memory = true;
}
