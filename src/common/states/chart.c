/* SPDX-License-Identifier: MIT */
#include "states/chart.h"

#include <stdio.h>

#include "base/array.h"
#include "base/parse.h"
#include "base/unicode.h"
#include "parts/part.h"
#include "states/assignment.h"
#include "states/rows.h"

const char *const comparison_names[] = { "==", "!=", "<=", ">=", "<", ">", "changes", NULL };

struct chart *chart_new(void)
{
	struct chart *chart = calloc(1, sizeof(*chart));

	if (chart)
		chart->setup = (struct chart_state){ .name = SETUP_NAME, .parent = CHART_SETUP };
	return chart;
}

static void clear_rule(struct chart_rule *rule)
{
	for (size_t i = 0; i < rule->set_count; i++)
		assignment_clear(&rule->sets[i]);
	free(rule->sets);
	formula_free(rule->guard.formula);
	free(rule->guard.constant);
	free(rule->moves.items);
}

static void clear_state(struct chart_state *state)
{
	for (size_t i = 0; i < state->rule_count; i++)
		clear_rule(&state->rules[i]);
	formula_free(state->test);
	free(state->rules);
	free(state->frames);
	live_face_free(state->face);
	state_free_rows(state);
}

void chart_free(struct chart *chart)
{
	if (!chart)
		return;
	for (size_t i = 0; i < chart->state_count; i++)
		clear_state(&chart->states[i]);
	for (size_t i = 0; i < chart->page_count; i++)
		free(chart->pages[i].states.items);
	for (size_t i = 0; i < chart->value_count; i++)
		declaration_clear(&chart->values[i]);
	for (size_t i = 0; i < chart->brightness_count; i++)
		template_free(chart->brightness[i].template);
	clear_state(&chart->setup);
	for (size_t i = 0; i < chart->icon_count; i++)
		buffer_clear(&chart->icons[i]);
	free(chart->icons);
	free(chart->pages);
	free(chart->values);
	free(chart->states);
	free(chart->panels);
	free(chart->starts.items);
	free(chart->brightness);
	free(chart);
}

int chart_check_name(const char *name, struct error *error)
{
	char printable[CHART_NAME_SIZE];
	size_t length = strlen(name);

	if (length == 0 || length >= CHART_NAME_SIZE)
		return error_set(error, ERROR_INVALID_ARGUMENT, "a name has 1 to %d bytes",
				 CHART_NAME_SIZE - 1);
	memcpy(printable, name, length + 1);
	utf8_make_printable(printable);
	if (strcmp(printable, name) != 0 || strpbrk(name, ",:;\"[]") || name[0] == ' ' ||
	    name[length - 1] == ' ')
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%s\" cannot be a name: leave out , : ; \" [ ] and control "
				 "characters",
				 name);
	if (strstr(name, " # "))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%s\" cannot be a name: # between spaces starts a comment",
				 name);
	return 0;
}

static int too_many(const char *what, int limit, struct error *error)
{
	return error_set(error, ERROR_TOO_LARGE, "a deck has at most %d %s", limit, what);
}

int chart_add_panel(struct chart *chart, const char *name, struct error *error)
{
	int r = chart_check_name(name, error);

	if (r < 0)
		return r;
	for (size_t i = 0; i < chart->panel_count; i++)
		if (strcmp(chart->panels[i], name) == 0)
			return (int)i;
	if (chart->panel_count == CHART_PANELS_MAX)
		return too_many("panels", CHART_PANELS_MAX, error);
	if (ARRAY_GROW(chart->panels, chart->panel_count) < 0)
		return error_no_memory(error);
	snprintf(chart->panels[chart->panel_count], CHART_NAME_SIZE, "%s", name);
	return (int)chart->panel_count++;
}

static int add_state(struct chart *chart, const char *name, int parent, struct error *error)
{
	if (chart->state_count == CHART_STATES_MAX)
		return too_many("states", CHART_STATES_MAX, error);
	if (ARRAY_GROW(chart->states, chart->state_count) < 0)
		return error_no_memory(error);
	snprintf(chart->states[chart->state_count].name, CHART_NAME_SIZE, "%s", name);
	chart->states[chart->state_count].parent = parent;
	return (int)chart->state_count++;
}

int chart_add_state(struct chart *chart, const char *name, struct error *error)
{
	int r = chart_check_name(name, error);

	return r < 0 ? r : add_state(chart, name, (int)chart->state_count, error);
}

int chart_add_case(struct chart *chart, bool is_last_resort, struct error *error)
{
	char name[CHART_NAME_SIZE];
	int r, parent;

	if (chart->state_count == 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "a case comes after its state");
	parent = chart->states[chart->state_count - 1].parent;
	if (chart->states[parent].case_count >= CHART_CASES_MAX + is_last_resort)
		return too_many("cases in a state", CHART_CASES_MAX, error);
	if (snprintf(name, sizeof(name), "%s" CASE_MARK "%d", chart->states[parent].name,
		     chart->states[parent].case_count + 1) >= CHART_NAME_SIZE)
		return error_set(error, ERROR_TOO_LARGE,
				 "the state's name is too long to have cases");
	r = add_state(chart, name, parent, error);
	chart->states[parent].case_count += r >= 0;
	return r;
}

int chart_add_page(struct chart *chart, const char *name, struct error *error)
{
	int r = chart_check_name(name, error);

	if (r < 0)
		return r;
	if (chart->page_count == CHART_PAGES_MAX)
		return too_many("pages", CHART_PAGES_MAX, error);
	if (ARRAY_GROW(chart->pages, chart->page_count) < 0)
		return error_no_memory(error);
	snprintf(chart->pages[chart->page_count].name, CHART_NAME_SIZE, "%s", name);
	return (int)chart->page_count++;
}

int value_check_name(const char *name, struct error *error)
{
	static const char allowed[] =
		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";

	if (!*name || strlen(name) >= VALUE_NAME_SIZE || name[strspn(name, allowed)])
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" cannot name a value: use 1 to %d of a-z, 0-9, _ and -",
				 name, VALUE_NAME_SIZE - 1);
	return 0;
}

int chart_add_value(struct chart *chart, const char *name, struct error *error)
{
	int r = value_check_name(name, error);

	if (r < 0)
		return r;
	if (chart_find_value(chart, name) >= 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "two values are named \"%s\"",
				 name);
	if (chart->value_count == CHART_VALUES_MAX)
		return too_many("values", CHART_VALUES_MAX, error);
	if (ARRAY_GROW(chart->values, chart->value_count) < 0)
		return error_no_memory(error);
	snprintf(chart->values[chart->value_count].name, VALUE_NAME_SIZE, "%s", name);
	return (int)chart->value_count++;
}

int chart_add_switch(struct chart *chart, const char *name, struct error *error)
{
	if (chart_find_switch(chart, name) >= 0)
		return 0;
	if (switch_check_name(name, error) < 0)
		return -EINVAL;
	if (chart->switch_count == CHART_SWITCHES_MAX)
		return too_many("names of switches", CHART_SWITCHES_MAX, error);
	snprintf(chart->switches[chart->switch_count++], SWITCH_NAME_SIZE, "%s", name);
	return 0;
}

/* The order of a state's lines is part of the digest, by which a runner knows its deck. Formats 1
 * and 2 have: press, hold, top, middle, bottom, end, and the presses of named switches. */
static int rank_of(const struct chart *chart, const struct trigger *trigger)
{
	enum {
		PLACES = SWITCH_FIRST_OWN + CHART_SWITCHES_MAX + 1
	};
	int place = chart_find_switch(chart, trigger->switch_name);

	if (trigger->occasion == ON_PRESS)
		return 2 * place;
	if (trigger_equal(trigger, MAIN_TRIGGER(ON_HOLD)))
		return 2 * SWITCH_MAIN + 1;
	if (trigger->occasion == ON_END)
		return 2 * SWITCH_BOTTOM + 1;
	return (2 + (int)trigger->occasion) * PLACES + place;
}

static struct chart_rule *insert_rule(struct chart *chart, struct chart_state *state,
				      const struct trigger *trigger)
{
	size_t at = state->rule_count;
	int rank = rank_of(chart, trigger);

	if (ARRAY_GROW(state->rules, state->rule_count) < 0 || !state->rules)
		return NULL;
	for (; at > 0 && rank_of(chart, &state->rules[at - 1].trigger) > rank; at--)
		state->rules[at] = state->rules[at - 1];
	state->rules[at] = (struct chart_rule){ .trigger = *trigger };
	state->rule_count++;
	return &state->rules[at];
}

int chart_add_rule(struct chart *chart, int state, const struct trigger *trigger,
		   struct chart_rule **ret, struct error *error)
{
	struct chart_state *to = &chart->states[state];
	const struct chart_rule *known = chart_find_rule(to, trigger);

	*ret = known ? &to->rules[known - to->rules] : insert_rule(chart, to, trigger);
	return *ret ? 0 : error_no_memory(error);
}

/* Takes what @guard holds, also when it fails. */
static int add_guard(struct chart *chart, int state, struct chart_guard guard, struct error *error)
{
	struct chart_state *to = chart_state_at(chart, state);
	/* Beside those of [setup] itself, each value can have an on-change. */
	int limit = CHART_CONDITIONS_MAX + (state == CHART_SETUP ? CHART_VALUES_MAX : 0);
	bool is_full = (int)to->condition_count == limit;
	struct chart_rule *rule = is_full ? NULL : insert_rule(chart, to, STATE_TRIGGER(ON_VALUE));

	if (!rule) {
		clear_rule(&(struct chart_rule){ .guard = guard });
		return is_full ? too_many("conditions in a state", limit, error)
			       : error_no_memory(error);
	}
	rule->guard = guard;
	value_set_join(&to->conditions_read, &guard.reads);
	to->condition_count++;
	return 0;
}

int chart_add_condition(struct chart *chart, int state, int value, enum comparison comparison,
			const char *constant, struct error *error)
{
	struct chart_guard guard = { .value = value, .comparison = comparison };

	if (comparison == COMPARE_CHANGES && state != CHART_SETUP)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "only " SETUP_NAME " follows a change");
	if (comparison > COMPARE_UNEQUAL && comparison != COMPARE_CHANGES &&
	    parse_number(constant, &(double){ 0 }, error) < 0)
		return -EINVAL;
	value_set_add(&guard.reads, value);
	guard.constant = strdup(constant);
	return guard.constant ? add_guard(chart, state, guard, error) : error_no_memory(error);
}

int chart_add_formula_condition(struct chart *chart, int state, const char *text,
				struct error *error)
{
	struct chart_guard guard = { 0 };
	int r = formula_new(chart, text, &guard.formula, error);

	if (r < 0)
		return r;
	formula_add_reads(guard.formula, &guard.reads);
	return add_guard(chart, state, guard, error);
}

int chart_set_test(struct chart *chart, int state, const char *text, struct error *error)
{
	struct chart_state *to = &chart->states[state];
	int r;

	if (!chart_is_case(chart, state) || to->test)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "only a case has a test, and only one");
	r = formula_new(chart, text, &to->test, error);
	if (r == 0)
		formula_add_reads(to->test, &chart->states[to->parent].cases_read);
	return r;
}

int chart_add_set(struct chart *chart, int state, const struct trigger *trigger, const char *text,
		  struct error *error)
{
	struct chart_rule *rule;
	int r = chart_add_rule(chart, state, trigger, &rule, error);

	if (r < 0)
		return r;
	if (rule->set_count == CHART_SETS_MAX)
		return too_many("sets for one trigger", CHART_SETS_MAX, error);
	if (ARRAY_GROW(rule->sets, rule->set_count) < 0)
		return error_no_memory(error);
	r = assignment_parse(chart, text, &rule->sets[rule->set_count], error);
	rule->set_count += r == 0;
	return r;
}

static int named_twice(const struct chart *chart, int panel, struct error *error)
{
	if (panel == CHART_PAGE)
		return error_set(error, ERROR_INVALID_ARGUMENT, "only one page can be shown");
	if (panel < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "only one entry may be without a panel");
	return error_set(error, ERROR_INVALID_ARGUMENT, "the panel \"%s\" is named twice",
			 chart->panels[panel]);
}

int chart_add_brightness(struct chart *chart, int panel, const char *text, struct error *error)
{
	struct chart_brightness *added;
	int r;

	for (size_t i = 0; i < chart->brightness_count; i++)
		if (chart->brightness[i].panel == panel)
			return named_twice(chart, panel, error);
	if (ARRAY_GROW(chart->brightness, chart->brightness_count) < 0)
		return error_no_memory(error);
	added = &chart->brightness[chart->brightness_count];
	added->panel = panel;
	r = template_new(chart, text, &added->template, error);
	if (r == 0 && !added->template)
		r = parse_int(text, 0, BRIGHTNESS_MAX, &added->level, error);
	chart->brightness_count += r == 0;
	return r;
}

int chart_add_timeout(struct chart *chart, int state, uint64_t after_us, struct error *error)
{
	struct chart_rule *rule = NULL;
	int r;

	if (after_us < CHART_TIMEOUT_MIN_US || after_us > CHART_INTERVAL_MAX_US)
		return error_set(error, ERROR_INVALID_ARGUMENT, "a timeout is from 10ms to 1d");
	r = chart_add_rule(chart, state, STATE_TRIGGER(ON_TIMEOUT), &rule, error);
	if (rule)
		rule->after_us = after_us;
	return r;
}

int chart_set_face(struct chart *chart, int state, const char *words, bool has_icon,
		   struct error *error)
{
	if (strlen(words) > LIVE_FACE_BYTES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "a face has at most %zu bytes",
				 LIVE_FACE_BYTES_MAX);
	live_face_free(chart->states[state].face);
	chart->states[state].face = live_face_new(chart, words, has_icon);
	return chart->states[state].face ? 0 : error_no_memory(error);
}

int chart_add_frame(struct chart *chart, int state, unsigned picture, uint64_t interval_us,
		    struct error *error)
{
	struct chart_state *to = &chart->states[state];
	uint64_t start_us = to->frame_count ? to->frames[to->frame_count - 1].end_us : 0;

	if (to->frame_count > 0 && (start_us == 0 || interval_us == 0))
		return error_set(error, ERROR_INVALID_ARGUMENT, "each frame needs a time");
	if (interval_us > CHART_INTERVAL_MAX_US ||
	    (interval_us > 0 && interval_us < CHART_INTERVAL_MIN_US))
		return error_set(error, ERROR_INVALID_ARGUMENT, "a frame lasts from 1ms to 1d");
	if (picture > CHART_PICTURES_MAX)
		return too_many("pictures", CHART_PICTURES_MAX, error);
	if (chart->frame_count == CHART_FRAMES_MAX)
		return too_many("frames", CHART_FRAMES_MAX, error);
	if (ARRAY_GROW(to->frames, to->frame_count) < 0)
		return error_no_memory(error);
	to->frames[to->frame_count++] = (struct chart_frame){ picture, start_us + interval_us };
	chart->frame_count++;
	chart->picture_count = MAX(chart->picture_count, picture);
	return 0;
}

int chart_add_pair(struct chart *chart, struct chart_pairs *pairs, struct chart_pair pair,
		   struct error *error)
{
	for (size_t i = 0; i < pairs->count; i++)
		if (pairs->items[i].panel == pair.panel)
			return named_twice(chart, pair.panel, error);
	if (chart->move_count == CHART_MOVES_MAX)
		return too_many("moves", CHART_MOVES_MAX, error);
	if (ARRAY_GROW(pairs->items, pairs->count) < 0)
		return error_no_memory(error);
	pairs->items[pairs->count++] = pair;
	chart->move_count++;
	return 0;
}

int chart_find_state(const struct chart *chart, const char *name)
{
	for (size_t i = 0; i < chart->state_count; i++)
		if (strcasecmp(chart->states[i].name, name) == 0 && !chart_is_case(chart, i))
			return (int)i;
	return -1;
}

int chart_find_page(const struct chart *chart, const char *name)
{
	for (size_t i = 0; i < chart->page_count; i++)
		if (strcasecmp(chart->pages[i].name, name) == 0)
			return (int)i;
	return -1;
}

int chart_find_value(const struct chart *chart, const char *name)
{
	for (size_t i = 0; i < chart->value_count; i++)
		if (strcasecmp(chart->values[i].name, name) == 0)
			return (int)i;
	return -1;
}

int chart_find_switch(const struct chart *chart, const char *name)
{
	static const struct switch_set built_in = { .ids = (1u << SWITCH_FIRST_OWN) - 1 };

	for (int i = 0; i < chart->switch_count; i++)
		if (strcasecmp(chart->switches[i], name) == 0)
			return SWITCH_FIRST_OWN + i;
	return switch_set_find(&built_in, name);
}

const struct chart_rule *chart_find_rule(const struct chart_state *state,
					 const struct trigger *trigger)
{
	for (size_t i = 0; i < state->rule_count; i++)
		if (trigger_equal(&state->rules[i].trigger, trigger))
			return &state->rules[i];
	return NULL;
}

const struct chart_rule *chart_choose_rule(const struct chart_state *state,
					   const struct trigger *happened)
{
	const struct chart_rule *best = NULL;
	int best_fit = 0;

	for (size_t i = 0; i < state->rule_count; i++) {
		int fit = trigger_fit(&state->rules[i].trigger, happened);

		if (fit > best_fit) {
			best = &state->rules[i];
			best_fit = fit;
		}
	}
	return best;
}

const char *chart_target_name(const struct chart *chart, struct chart_pair move)
{
	if (move.panel == CHART_PAGE)
		return chart->pages[move.value].name;
	return move.value == CHART_BACK ? BACK_NAME : chart->states[move.value].name;
}

static bool comparison_holds(const struct chart_guard *guard, const char *text)
{
	static const bool holds[][3] = {
		/* If the value is less, the same, greater. */
		[COMPARE_EQUAL] = { false, true, false },
		[COMPARE_UNEQUAL] = { true, false, true },
		[COMPARE_AT_MOST] = { true, true, false },
		[COMPARE_AT_LEAST] = { false, true, true },
		[COMPARE_LESS] = { true, false, false },
		[COMPARE_GREATER] = { false, false, true },
	};
	double value, constant;
	bool is_order = guard->comparison > COMPARE_UNEQUAL;

	if (!text || guard->comparison == COMPARE_CHANGES)
		return guard->comparison == COMPARE_CHANGES;
	/* Not the number that it begins with for ==, or "1080p" would be 1080. */
	if ((is_order ? reading_number(text, &value) != NULL
		      : parse_number(text, &value, NULL) == 0) &&
	    parse_number(guard->constant, &constant, NULL) == 0)
		return holds[guard->comparison][1 + (value > constant) - (value < constant)];
	return !is_order && holds[guard->comparison][strcmp(text, guard->constant) == 0];
}

bool chart_guard_holds(const struct chart_guard *guard, const struct value_reader *reader)
{
	return guard->formula
		       ? formula_holds(guard->formula, reader)
		       : comparison_holds(guard, reader->read(guard->value, reader->userdata));
}

void chart_guard_describe(const struct chart *chart, const struct chart_guard *guard,
			  struct buffer *out)
{
	const char *text = guard->constant, *quote;

	if (guard->formula) {
		buffer_printf(out, "(%s)", formula_text(guard->formula));
		return;
	}
	quote = *text && !strpbrk(text, " =<>'\"\n;#") ? "" : "\"";
	buffer_printf(out, "%s %s", chart->values[guard->value].name,
		      comparison_names[guard->comparison]);
	if (guard->comparison == COMPARE_CHANGES)
		return;
	buffer_printf(out, " %s", quote);
	for (; *text; text++)
		buffer_printf(out, "%s%c", *quote && strchr("\"\\\n", *text) ? "\\" : "",
			      *text == '\n' ? 'n' : *text);
	buffer_printf(out, "%s", quote);
}

const struct chart_state *chart_choose_case(const struct chart_state *state,
					    const struct value_reader *reader)
{
	for (int i = 1; i <= state->case_count; i++)
		if (state[i].test && formula_holds(state[i].test, reader))
			return &state[i];
	return state;
}

uint64_t chart_frame_interval_us(const struct chart_state *state, size_t frame)
{
	return state->frames[frame].end_us - (frame > 0 ? state->frames[frame - 1].end_us : 0);
}
