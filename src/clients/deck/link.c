/* SPDX-License-Identifier: MIT */
/* Joins moves to their states, and works out which panels can come to show each state. */
#include <stdio.h>

#include "base/panel-set.h"
#include "base/parse.h"
#include "base/words.h"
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

unsigned draft_trigger_line(const struct draft_state *state, const struct trigger *trigger,
			    enum effect effect)
{
	for (size_t i = 0; i < state->trigger_count; i++)
		if (state->triggers[i].effect == effect &&
		    trigger_equal(&state->triggers[i].trigger, trigger))
			return state->triggers[i].line;
	return 0;
}

unsigned draft_end_line(const struct draft_state *state)
{
	unsigned line = 0;

	for (enum effect effect = EFFECT_MOVE; line == 0 && effect <= EFFECT_ACTION; effect++)
		line = draft_trigger_line(state, STATE_TRIGGER(ON_END), effect);
	return line;
}

static int add_move(struct chart *chart, const struct draft_move *move, struct chart_pair pair,
		    struct error *error)
{
	struct chart_state *state;
	struct chart_rule *rule;
	int r = 0;

	if (move->place == MOVE_IN_START)
		return chart_add_pair(chart, &chart->starts, pair, error);
	if (move->place == MOVE_IN_PAGE)
		return chart_add_pair(chart, &chart->pages[move->from].states, pair, error);
	state = chart_state_at(chart, move->from);
	if (move->place == MOVE_ON_CONDITION)
		rule = &state->rules[state->rule_count - state->condition_count + move->condition];
	else
		r = chart_add_rule(chart, move->from, &move->trigger, &rule, error);
	return r < 0 ? r : chart_add_pair(chart, &rule->moves, pair, error);
}

static int find_target(struct draft *draft, const struct draft_move *move, struct chart_pair *ret,
		       struct error *error)
{
	bool is_back = strcasecmp(move->to, BACK_NAME) == 0;
	int state = draft_find_state(draft, move->to);
	int page = state < 0 ? draft_find_page(draft, move->to) : -1;

	if (is_back && move->place < MOVE_ON_TRIGGER)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 BACK_NAME " is a move, and a panel starts in a state");
	if (page >= 0 && move->panel != CHART_OWN_PANEL)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" is a page, and a panel takes a state", move->to);
	if (state < 0 && page < 0 && !is_back)
		return error_set(error, ERROR_INVALID_ARGUMENT, "there is no state %s\"%.64s\"%s",
				 draft->chart->page_count > 0 ? "or page " : "", move->to,
				 strcasecmp(move->to, "back") == 0
					 ? "; the move to where the panel came from is " BACK_NAME
					 : syntax_hint(move->to));
	if (move->place == MOVE_ON_CONDITION && move->from == CHART_SETUP &&
	    move->panel == CHART_OWN_PANEL && page < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "this line belongs to no panel; name one, as PANEL:%.64s",
				 move->to);
	if (move->trigger.occasion == ON_LEAVE && move->panel == CHART_OWN_PANEL && page < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "this panel is on its way elsewhere; on.leave moves others, as "
				 "PANEL:STATE");
	*ret = page >= 0 ? (struct chart_pair){ .panel = CHART_PAGE, .value = page }
			 : (struct chart_pair){ .panel = move->panel,
						.value = is_back ? CHART_BACK : state };
	return 0;
}

static void join_move(struct draft *draft, const struct draft_move *move)
{
	struct chart_pair pair = { 0 };
	struct error error;

	if (find_target(draft, move, &pair, &error) < 0 ||
	    add_move(draft->chart, move, pair, &error) < 0)
		draft_error(draft, move->line, "%s", error.message);
}

/* The engine tells an end from a loop only where it has a reason to. A press waits for a hold of
 * its own accord while there is a runner, and this makes it do the same without one. */
static void make_room_for_actions(struct draft *draft, int index)
{
	static const struct trigger middle = { .occasion = ON_PRESS, .switch_name = "middle" };
	const struct draft_state *state = &draft->states[index];
	struct chart_state *named = &draft->chart->states[index];

	named->awaits_hold = draft_trigger_line(state, MAIN_TRIGGER(ON_HOLD), EFFECT_ACTION) &&
			     !chart_find_rule(named, MAIN_TRIGGER(ON_HOLD)) &&
			     chart_choose_rule(named, &middle);
	if (draft_end_line(state) && state->loops <= 0 &&
	    !draft_trigger_line(state, STATE_TRIGGER(ON_END), EFFECT_MOVE))
		draft->out_of_memory |= add_move(draft->chart,
						 &(struct draft_move){ .place = MOVE_ON_TRIGGER,
								       .from = index,
								       .trigger.occasion = ON_END },
						 (struct chart_pair){ .panel = CHART_OWN_PANEL,
								      .value = named->parent },
						 NULL) < 0;
}

/* Stored frames have their colours for good, so the daemon gets the picture itself. */
static void hand_over_icon(struct draft *draft, int index)
{
	struct draft_state *state = &draft->states[index];

	if (state->image_count > 1 || state->has_backdrop) {
		draft_error(draft, state->live_paper_line,
			    "beside %s this cannot follow a value; use \"if\"",
			    state->has_backdrop ? "a backdrop" : "several pictures");
		return;
	}
	draft->chart->states[index].icon = draft_use_icon(draft, &state->images[0]);
	free(state->images[--state->image_count].path);
}

/* Only the daemon can follow values, and keep blinks in step. */
static void hand_over_face(struct draft *draft, int index)
{
	const struct draft_state *state = &draft->states[index];
	AUTO_BUFFER struct buffer face = { 0 };
	struct error error;

	if (!state->follows_values && state->face.overflow != OVERFLOW_SCROLL &&
	    state->face.blink_us == 0 && state->cell_count == 0)
		return;
	if (state->live_paper_line && state->image_count > 0 && state->cell_count == 0)
		hand_over_icon(draft, index);
	words_append_quoted(&face, state->text ? state->text : "");
	draft->out_of_memory |= buffer_printf(&face, " %s", buffer_text(&state->face_keys)) < 0;
	if (chart_set_face(draft->chart, index, buffer_text(&face), state->image_count > 0,
			   &error) < 0)
		draft_error(draft, state->line, "%s", error.message);
	else
		draft_link_rows(draft, index);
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

		if (move.panel != CHART_PAGE && move.value != CHART_BACK)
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
		for (int i = 1; i <= search->draft->chart->states[state].case_count; i++)
			reach(search, state + i, search->draft->states[state].panels);
		for (size_t i = 0; i < search->draft->chart->states[state].rule_count; i++)
			follow(search, &search->draft->chart->states[state].rules[i].moves,
			       search->draft->states[state].panels);
	}
}

static bool can_fire(const struct draft *draft, const struct draft_state *state,
		     const struct trigger *trigger)
{
	struct trigger happened = { .occasion = trigger->occasion };

	for (size_t i = 0; i < MIN(draft->board->panel_count, PANELS_MAX); i++) {
		const struct switch_set *set = &draft->board->panels[i].switches;

		for (int id = 0; panel_set_has(state->panels, (int)i) && id < SWITCH_COUNT; id++) {
			snprintf(happened.switch_name, SWITCH_NAME_SIZE, "%s",
				 switch_set_name(set, id));
			if (switch_set_has(set, id) && trigger_fit(trigger, &happened))
				return true;
		}
	}
	return !occasion_has_switch(trigger->occasion);
}

static void check_switches(struct draft *draft, const struct draft_state *state)
{
	for (size_t i = 0; i < state->trigger_count; i++) {
		const struct draft_trigger *given = &state->triggers[i];
		char text[TRIGGER_TEXT_SIZE], key[TRIGGER_TEXT_SIZE + sizeof("on-: ")];

		if (can_fire(draft, state, &given->trigger))
			continue;
		trigger_format(&given->trigger, text);
		snprintf(key, sizeof(key), "on%s%s: ", trigger_joint(text), text);
		draft_warning(
			draft, given->line, "%sno panel that shows this state has that switch%s",
			given->effect == EFFECT_MOVE ? key : "",
			strcmp(given->trigger.switch_name, "main") == 0
				? "; this follows only the plain \"switch\", or a rocker's middle"
				: "");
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
	for (size_t i = 0; i < chart->setup.rule_count; i++)
		follow(search, &chart->setup.rules[i].moves, 0);
	for (size_t i = 0; i < chart->page_count; i++)
		follow(search, &chart->pages[i].states, 0);
	spread(search);

	for (size_t i = 0; i < chart->state_count; i++) {
		struct draft_state *state = &draft->states[i];

		state->reachable = state->panels != 0;
		/* A line with an error may be the one that leads here. */
		if (!state->reachable && !state->is_pattern && !chart_is_case(chart, i) &&
		    draft->error_count == 0)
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
	if (stack && stacked)
		find_panels(&(struct search){ draft, .stack = stack, .stacked = stacked });
	else
		draft->out_of_memory = true;
}
