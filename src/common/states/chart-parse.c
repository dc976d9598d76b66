/* SPDX-License-Identifier: MIT */
/* Reads the lines of chart-format.c, which may come from any client. */
#include <stdio.h>

#include "base/parse.h"
#include "base/words.h"
#include "states/rows.h"

struct parser {
	struct chart *chart;
	int *by_name; /* indexes of the states, sorted; NULL until the last has been named */
	struct words words;
};

static int compare_states(const void *a, const void *b, void *userdata)
{
	const struct chart_state *states = userdata;

	return strcasecmp(states[*(const int *)a].name, states[*(const int *)b].name);
}

static int sort_names(struct parser *parser, struct error *error)
{
	struct chart *chart = parser->chart;

	if (parser->by_name)
		return 0;
	parser->by_name = calloc(chart->state_count + 1, sizeof(int));
	if (!parser->by_name)
		return error_no_memory(error);
	for (size_t i = 0; i < chart->state_count; i++)
		parser->by_name[i] = (int)i;
	qsort_r(parser->by_name, chart->state_count, sizeof(int), compare_states, chart->states);
	for (size_t i = 1; i < chart->state_count; i++)
		if (!compare_states(&parser->by_name[i - 1], &parser->by_name[i], chart->states))
			return error_set(error, ERROR_INVALID_ARGUMENT,
					 "two states are named \"%s\"",
					 chart->states[parser->by_name[i]].name);
	return 0;
}

/* The index of the state that the argument at @position names. */
static int state_at(struct parser *parser, size_t position, struct error *error)
{
	const char *name = parser->words.arguments[position];
	size_t low = 0, high = parser->chart->state_count;
	int r = sort_names(parser, error);

	if (r < 0)
		return r;
	while (low < high) {
		size_t middle = low + (high - low) / 2;
		int order = strcasecmp(parser->chart->states[parser->by_name[middle]].name, name);

		if (order == 0)
			return parser->by_name[middle];
		if (order < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return error_set(error, ERROR_INVALID_ARGUMENT, "there is no state \"%.64s\"", name);
}

/* The same for a state that a panel is to be put in. */
static int target_at(struct parser *parser, size_t position, struct error *error)
{
	int state = state_at(parser, position, error);

	if (state >= 0 && chart_is_case(parser->chart, state))
		return error_set(error, ERROR_INVALID_ARGUMENT, "only its test leads to a case");
	return state;
}

/* The same for one that has conditions, which may be CHART_SETUP. */
static int read_owner(struct parser *parser, int *ret, struct error *error)
{
	bool is_setup = strcmp(parser->words.arguments[1], SETUP_NAME) == 0;

	*ret = is_setup ? CHART_SETUP : state_at(parser, 1, error);
	return is_setup ? 0 : MIN(*ret, 0);
}

static int read_panel(struct parser *parser, int *ret, struct error *error)
{
	const char *name = words_option(&parser->words, "panel");

	*ret = name ? chart_add_panel(parser->chart, name, error) : CHART_OWN_PANEL;
	return name ? MIN(*ret, 0) : 0;
}

static int add_pair(struct parser *parser, struct chart_pairs *pairs, int value,
		    struct error *error)
{
	struct chart_pair pair = { .value = value };
	int r = read_panel(parser, &pair.panel, error);

	return r < 0 ? r : chart_add_pair(parser->chart, pairs, pair, error);
}

static int parse_state(struct parser *parser, struct error *error)
{
	bool is_case = parser->words.argument_count == 2;
	int loops, r;

	if (parser->by_name)
		return error_set(error, ERROR_INVALID_ARGUMENT, "all states are named first");
	r = parse_int(parser->words.arguments[is_case ? 1 : 2], 0, CHART_LOOPS_MAX, &loops, error);
	if (r >= 0)
		r = is_case ? chart_add_case(parser->chart, true, error)
			    : chart_add_state(parser->chart, parser->words.arguments[1], error);
	if (r >= 0)
		parser->chart->states[r].loops = loops;
	return r;
}

/* To the state or the page that the argument at @position names. */
static int add_move(struct parser *parser, struct chart_pairs *moves, size_t position,
		    struct error *error)
{
	int state, page = chart_find_page(parser->chart, parser->words.arguments[position]);

	if (page >= 0)
		return chart_add_pair(parser->chart, moves,
				      (struct chart_pair){ .panel = CHART_PAGE, .value = page },
				      error);
	if (strcmp(parser->words.arguments[position], BACK_NAME) == 0)
		return add_pair(parser, moves, CHART_BACK, error);
	state = target_at(parser, position, error);
	return state < 0 ? state : add_pair(parser, moves, state, error);
}

static int add_placing(struct parser *parser, struct chart_pairs *pairs, struct error *error)
{
	int state = target_at(parser, 1, error);

	if (state < 0)
		return state;
	if (!words_option(&parser->words, "panel"))
		return error_set(error, ERROR_INVALID_ARGUMENT, "a %s needs a panel",
				 parser->words.arguments[0]);
	return add_pair(parser, pairs, state, error);
}

static int parse_start(struct parser *parser, struct error *error)
{
	return add_placing(parser, &parser->chart->starts, error);
}

static int parse_brightness(struct parser *parser, struct error *error)
{
	int panel, r = read_panel(parser, &panel, error);

	return r < 0 ? r
		     : chart_add_brightness(parser->chart, panel, parser->words.arguments[1],
					    error);
}

static int parse_frame(struct parser *parser, struct error *error)
{
	int picture, r, state = state_at(parser, 1, error);
	uint64_t interval_us;

	if (state < 0)
		return state;
	r = parse_int(parser->words.arguments[2], 1, CHART_PICTURES_MAX, &picture, error);
	if (r < 0)
		return r;
	r = parse_duration(parser->words.arguments[3], &interval_us, error);
	return r < 0 ? r : chart_add_frame(parser->chart, state, picture, interval_us, error);
}

/* Of "move" and "set". Returns the state. */
static int read_trigger(struct parser *parser, struct trigger *ret, struct error *error)
{
	const char *text = parser->words.arguments[2];
	int state = state_at(parser, 1, error);

	if (state < 0)
		return state;
	if (trigger_parse(text, ret, NULL) < 0 || ret->occasion == ON_CHANGE ||
	    (*ret->switch_name && chart_find_switch(parser->chart, ret->switch_name) < 0))
		return error_set(error, ERROR_INVALID_ARGUMENT, "there is no trigger \"%.64s\"",
				 text);
	if (ret->occasion == ON_TIMEOUT && !chart_find_rule(&parser->chart->states[state], ret))
		return error_set(error, ERROR_INVALID_ARGUMENT, "a timeout comes before its moves");
	return state;
}

static int parse_move(struct parser *parser, struct error *error)
{
	struct chart_rule *rule;
	struct trigger trigger;
	int r = read_trigger(parser, &trigger, error);

	if (r >= 0)
		r = chart_add_rule(parser->chart, r, &trigger, &rule, error);
	return r < 0 ? r : add_move(parser, &rule->moves, 3, error);
}

static int parse_set(struct parser *parser, struct error *error)
{
	struct trigger trigger;
	int state = read_trigger(parser, &trigger, error);

	return state < 0 ? state
			 : chart_add_set(parser->chart, state, &trigger, parser->words.arguments[3],
					 error);
}

static int parse_if(struct parser *parser, struct error *error)
{
	int state = state_at(parser, 1, error);

	return state < 0 ? state
			 : chart_set_test(parser->chart, state, parser->words.arguments[2], error);
}

static int parse_timeout(struct parser *parser, struct error *error)
{
	int r, state = state_at(parser, 1, error);
	uint64_t after_us;

	if (state < 0)
		return state;
	r = parse_duration(parser->words.arguments[2], &after_us, error);
	return r < 0 ? r : chart_add_timeout(parser->chart, state, after_us, error);
}

static int parse_switch(struct parser *parser, struct error *error)
{
	const char *name = parser->words.arguments[1];

	/* These have always been let pass, as triggers that every chart has. */
	if (is_word(name, "press") || is_word(name, "hold") || is_word(name, "end"))
		return 0;
	return chart_add_switch(parser->chart, name, error);
}

static int parse_page(struct parser *parser, struct error *error)
{
	const char *name = parser->words.arguments[1];

	if (state_at(parser, 1, NULL) >= 0 || chart_find_page(parser->chart, name) >= 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "the name \"%.64s\" is taken",
				 name);
	return chart_add_page(parser->chart, name, error);
}

static int parse_place(struct parser *parser, struct error *error)
{
	const struct chart *chart = parser->chart;

	if (chart->page_count == 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "a place comes after its page");
	return add_placing(parser, &chart->pages[chart->page_count - 1].states, error);
}

static int parse_value(struct parser *parser, struct error *error)
{
	const char *const *arguments = parser->words.arguments;
	int index = chart_add_value(parser->chart, arguments[1], error);

	if (index < 0)
		return index;
	if (snprintf(parser->chart->values[index].clock, CLOCK_FORMAT_SIZE, "%s", arguments[3]) >=
	    CLOCK_FORMAT_SIZE)
		return error_set(error, ERROR_TOO_LARGE, "the clock's format is too long");
	return parse_duration(arguments[2], &parser->chart->values[index].stale_after_us, error);
}

static int parse_face(struct parser *parser, struct error *error)
{
	const char *const *arguments = parser->words.arguments;
	int r, state = state_at(parser, 1, error);
	bool has_icon;

	if (state < 0)
		return state;
	r = parse_bool(arguments[2], &has_icon, error);
	return r < 0 ? r : chart_set_face(parser->chart, state, arguments[3], has_icon, error);
}

static int value_at(struct parser *parser, size_t position, struct error *error)
{
	const char *name = parser->words.arguments[position];
	int value = chart_find_value(parser->chart, name);

	return value >= 0 ? value
			  : error_set(error, ERROR_INVALID_ARGUMENT, "there is no value \"%.64s\"",
				      name);
}

static int parse_declare(struct parser *parser, struct error *error)
{
	const char *const *arguments = parser->words.arguments;
	int value = value_at(parser, 1, error), key = declaration_find_key(arguments[2]);

	if (value < 0)
		return value;
	if (key < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "a value has no key \"%.64s\"",
				 arguments[2]);
	return declaration_set(parser->chart, value, key, arguments[3], error);
}

static int parse_when(struct parser *parser, struct error *error)
{
	const char *const *arguments = parser->words.arguments;
	int comparison, value, state, r = read_owner(parser, &state, error);

	if (r < 0)
		return r;
	if (parser->words.argument_count == 3)
		return chart_add_formula_condition(parser->chart, state, arguments[2], error);
	value = value_at(parser, 2, error);
	r = value < 0 ? value : parse_choice(arguments[3], comparison_names, &comparison, error);
	return r < 0 ? r
		     : chart_add_condition(parser->chart, state, value, comparison, arguments[4],
					   error);
}

static int parse_then(struct parser *parser, struct error *error)
{
	int index, r = read_owner(parser, &index, error);
	struct chart_state *state;

	if (r < 0)
		return r;
	state = chart_state_at(parser->chart, index);
	if (state->condition_count == 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "a then comes after its when");
	return add_move(parser, &state->rules[state->rule_count - 1].moves, 2, error);
}

static int parse_wait(struct parser *parser, struct error *error)
{
	int state = state_at(parser, 1, error);

	if (state >= 0)
		parser->chart->states[state].awaits_hold = true;
	return state;
}

static int parse_icon(struct parser *parser, struct error *error)
{
	return icon_parse(parser->chart, parser->words.arguments[1], error);
}

static int parse_rows(struct parser *parser, struct error *error)
{
	int state = state_at(parser, 1, error);

	return state < 0 ? state : rows_parse(parser->chart, state, &parser->words, error);
}

static int parse_line(struct parser *parser, char *line, struct error *error)
{
	static const struct {
		const char *name;
		size_t argument_count;
		bool takes_panel;
		int (*parse)(struct parser *parser, struct error *error);
	} forms[] = {
		{ "state", 3, false, parse_state },
		{ "start", 2, true, parse_start },
		{ "brightness", 2, true, parse_brightness },
		{ "frame", 4, false, parse_frame },
		{ "move", 4, true, parse_move },
		{ "switch", 2, false, parse_switch },
		{ "page", 2, false, parse_page },
		{ "place", 2, true, parse_place },
		{ "value", 4, false, parse_value },
		{ "face", 4, false, parse_face },
		{ "icon", 2, false, parse_icon },
		{ "fitted", 3, false, parse_rows },
		{ "row", 5, false, parse_rows },
		{ "cell", 5, false, parse_rows },
		{ "cell-case", 5, false, parse_rows },
		{ "when", 5, false, parse_when },
		{ "then", 3, true, parse_then },
		{ "wait", 2, false, parse_wait },
		{ "timeout", 3, false, parse_timeout },
		{ "case", 2, false, parse_state },
		{ "if", 3, false, parse_if },
		{ "set", 4, false, parse_set },
		{ "when", 3, false, parse_when },
		{ "declare", 4, false, parse_declare },
	};
	struct words *words = &parser->words;
	int r = words_split(line, words, error);

	if (r < 0 || words->argument_count + words->option_count == 0)
		return r;
	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		size_t option_count = forms[i].takes_panel && words_option(words, "panel");

		if (words->argument_count == forms[i].argument_count &&
		    words->option_count == option_count &&
		    strcmp(words->arguments[0], forms[i].name) == 0)
			return forms[i].parse(parser, error);
	}
	return error_set(error, ERROR_INVALID_ARGUMENT, "this is no line of a deck's states");
}

static int parse_lines(struct parser *parser, char *text, struct error *error)
{
	for (unsigned number = 1; text; number++) {
		if (parse_line(parser, strsep(&text, "\n"), error) < 0) {
			error_prefix(error, "line %u", number);
			return -EINVAL;
		}
	}
	for (size_t i = 0; i < parser->chart->state_count; i++)
		if (parser->chart->states[i].frame_count == 0)
			return error_set(error, ERROR_INVALID_ARGUMENT,
					 "the state \"%s\" has no frame",
					 parser->chart->states[i].name);
	for (size_t i = 0; i < parser->chart->value_count; i++)
		if (declaration_check(&parser->chart->values[i], error) < 0)
			return -EINVAL;
	if (declarations_order(parser->chart, (uint8_t[CHART_VALUES_MAX]){ 0 }, error) < 0)
		return -EINVAL;
	return sort_names(parser, error);
}

int chart_parse(char *text, struct chart **ret, struct error *error)
{
	AUTO(chart_free) struct chart *chart = chart_new();
	struct parser parser = { .chart = chart };
	int r;

	if (!chart)
		return error_no_memory(error);
	r = parse_lines(&parser, text, error);
	free(parser.by_name);
	if (r < 0)
		return r;
	if (chart_seal(chart) < 0)
		return error_no_memory(error);
	*ret = TAKE(chart);
	return 0;
}
