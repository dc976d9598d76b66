/* SPDX-License-Identifier: MIT */
/* A chart as lines of words. States and pages are named before any move to them. */
#include <inttypes.h>
#include <stdio.h>

#include "base/digest.h"
#include "base/parse.h"
#include "base/words.h"
#include "parts/part.h"
#include "states/live-face.h"

struct parser {
	struct chart *chart;
	int *by_name; /* indexes of the states, sorted; NULL until the last has been named */
	struct words words;
};

static void format_pair(const struct chart *chart, struct chart_pair pair, struct buffer *out)
{
	if (pair.panel >= 0)
		words_append_option(out, "panel", chart->panels[pair.panel]);
	buffer_printf(out, "\n");
}

static void format_pairs(const struct chart *chart, const char *form, const char *owner,
			 const struct chart_pairs *pairs, struct buffer *out)
{
	for (size_t i = 0; i < pairs->count; i++) {
		words_append(out, form);
		if (owner)
			words_append(out, owner);
		words_append(out, chart_target_name(chart, pairs->items[i]));
		format_pair(chart, pairs->items[i], out);
	}
}

static void format_value(const struct chart_value *value, struct buffer *out)
{
	char stale_after[DURATION_TEXT_SIZE];

	buffer_printf(out, "value %s %s", value->name,
		      format_duration(value->stale_after_us, stale_after));
	words_append_quoted(out, value->clock);
	buffer_printf(out, "\n");
}

static void format_face(const struct chart_state *state, struct buffer *out)
{
	words_append(out, "face");
	words_append(out, state->name);
	words_append(out, state->face->has_icon ? "yes" : "no");
	words_append_quoted(out, state->face->words);
	buffer_printf(out, "\n");
}

static void format_condition(const struct chart *chart, const struct chart_state *state,
			     const struct chart_rule *rule, struct buffer *out)
{
	words_append(out, "when");
	words_append(out, state->name);
	words_append(out, chart->values[rule->guard.value].name);
	words_append_quoted(out, comparison_names[rule->guard.comparison]);
	words_append_quoted(out, rule->guard.constant);
	buffer_printf(out, "\n");
	format_pairs(chart, "then", state->name, &rule->moves, out);
}

static void format_rule(const struct chart *chart, const struct chart_state *state,
			const struct chart_rule *rule, struct buffer *out)
{
	char trigger[TRIGGER_TEXT_SIZE], after[DURATION_TEXT_SIZE];

	if (rule->trigger.occasion == ON_TIMEOUT) {
		words_append(out, "timeout");
		words_append(out, state->name);
		buffer_printf(out, " %s\n", format_duration(rule->after_us, after));
	}
	for (size_t i = 0; i < rule->moves.count; i++) {
		words_append(out, "move");
		words_append(out, state->name);
		words_append(out, trigger_format(&rule->trigger, trigger));
		words_append(out, chart_target_name(chart, rule->moves.items[i]));
		format_pair(chart, rule->moves.items[i], out);
	}
}

static void format_state(const struct chart *chart, const struct chart_state *state,
			 struct buffer *out)
{
	size_t first_condition = state->rule_count - state->condition_count;
	char interval[DURATION_TEXT_SIZE];

	for (size_t i = 0; i < state->frame_count; i++) {
		words_append(out, "frame");
		words_append(out, state->name);
		buffer_printf(out, " %u %s\n", state->frames[i].picture,
			      format_duration(chart_frame_interval_us(state, i), interval));
	}
	for (size_t i = 0; i < first_condition; i++)
		format_rule(chart, state, &state->rules[i], out);
	if (state->face)
		format_face(state, out);
	for (size_t i = first_condition; i < state->rule_count; i++)
		format_condition(chart, state, &state->rules[i], out);
	if (state->awaits_hold) {
		words_append(out, "wait");
		words_append(out, state->name);
		buffer_printf(out, "\n");
	}
}

int chart_format(const struct chart *chart, struct buffer *out)
{
	for (size_t i = 0; i < chart->state_count; i++) {
		words_append(out, "state");
		words_append(out, chart->states[i].name);
		buffer_printf(out, " %u\n", chart->states[i].loops);
	}
	for (size_t i = 0; i < chart->page_count; i++) {
		words_append(out, "page");
		words_append(out, chart->pages[i].name);
		buffer_printf(out, "\n");
		format_pairs(chart, "place", NULL, &chart->pages[i].states, out);
	}
	for (int i = 0; i < chart->switch_count; i++)
		buffer_printf(out, "switch %s\n", chart->switches[i]);
	for (size_t i = 0; i < chart->value_count; i++)
		format_value(&chart->values[i], out);
	format_pairs(chart, "start", NULL, &chart->starts, out);
	for (size_t i = 0; i < chart->brightness.count; i++) {
		buffer_printf(out, "brightness %d", chart->brightness.items[i].value);
		format_pair(chart, chart->brightness.items[i], out);
	}
	for (size_t i = 0; i < chart->state_count; i++)
		format_state(chart, &chart->states[i], out);
	return out->failed ? -ENOMEM : 0;
}

static int format_of_state(const struct chart_state *state)
{
	int format = state->face ? state->face->store_format : state->awaits_hold ? 2 : 1;

	for (size_t i = 0; i < state->rule_count; i++) {
		const struct chart_rule *rule = &state->rules[i];

		format = MAX(format, trigger_store_format(&rule->trigger));
		for (size_t move = 0; move < rule->moves.count; move++)
			if (rule->moves.items[move].value == CHART_BACK)
				format = MAX(format, 3);
	}
	return format;
}

int chart_format_number(const struct chart *chart)
{
	int format = chart->value_count + chart->page_count + chart->switch_count > 0 ? 2 : 1;

	for (size_t i = 0; i < chart->state_count; i++)
		format = MAX(format, format_of_state(&chart->states[i]));
	return format;
}

int chart_seal(struct chart *chart)
{
	AUTO_BUFFER struct buffer text = { 0 };
	int r = chart_format(chart, &text);

	snprintf(chart->digest, sizeof(chart->digest), "%016" PRIx64,
		 digest_add(0, text.data, text.size));
	return r;
}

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

static int add_pair(struct parser *parser, struct chart_pairs *pairs, int value,
		    struct error *error)
{
	const char *name = words_option(&parser->words, "panel");
	int panel = name ? chart_add_panel(parser->chart, name, error) : CHART_OWN_PANEL;

	if (name && panel < 0)
		return panel;
	return chart_add_pair(parser->chart, pairs,
			      (struct chart_pair){ .panel = panel, .value = value }, error);
}

static int parse_state(struct parser *parser, struct error *error)
{
	int loops, r;

	if (parser->by_name)
		return error_set(error, ERROR_INVALID_ARGUMENT, "all states are named first");
	r = parse_int(parser->words.arguments[2], 0, CHART_LOOPS_MAX, &loops, error);
	if (r >= 0)
		r = chart_add_state(parser->chart, parser->words.arguments[1], error);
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
	state = state_at(parser, position, error);
	return state < 0 ? state : add_pair(parser, moves, state, error);
}

static int add_placing(struct parser *parser, struct chart_pairs *pairs, struct error *error)
{
	int state = state_at(parser, 1, error);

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
	int level, r = parse_int(parser->words.arguments[1], 0, BRIGHTNESS_MAX, &level, error);

	return r < 0 ? r : add_pair(parser, &parser->chart->brightness, level, error);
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

static int parse_move(struct parser *parser, struct error *error)
{
	const char *text = parser->words.arguments[2];
	int r, from = state_at(parser, 1, error);
	struct chart_rule *rule;
	struct trigger trigger;

	if (from < 0)
		return from;
	if (trigger_parse(text, &trigger, NULL) < 0 ||
	    (*trigger.switch_name && chart_find_switch(parser->chart, trigger.switch_name) < 0))
		return error_set(error, ERROR_INVALID_ARGUMENT, "there is no trigger \"%.64s\"",
				 text);
	r = chart_add_rule(parser->chart, from, &trigger, &rule, error);
	if (r == 0 && trigger.occasion == ON_TIMEOUT && rule->after_us == 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "a timeout comes before its moves");
	return r < 0 ? r : add_move(parser, &rule->moves, 3, error);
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

static int parse_when(struct parser *parser, struct error *error)
{
	const char *const *arguments = parser->words.arguments;
	int comparison, r, state = state_at(parser, 1, error),
			   value = chart_find_value(parser->chart, arguments[2]);

	if (state < 0)
		return state;
	if (value < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "there is no value \"%.64s\"",
				 arguments[2]);
	r = parse_choice(arguments[3], comparison_names, &comparison, error);
	return r < 0 ? r
		     : chart_add_condition(parser->chart, state, value, comparison, arguments[4],
					   error);
}

static int parse_then(struct parser *parser, struct error *error)
{
	int index = state_at(parser, 1, error);
	struct chart_state *state;

	if (index < 0)
		return index;
	state = &parser->chart->states[index];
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
		{ "when", 5, false, parse_when },
		{ "then", 3, true, parse_then },
		{ "wait", 2, false, parse_wait },
		{ "timeout", 3, false, parse_timeout },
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
