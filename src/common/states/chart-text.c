/* SPDX-License-Identifier: MIT */
/* A chart as lines of words. All states are named first, so that a move can name a later one. */
#include "base/parse.h"
#include "base/words.h"
#include "parts/part.h"
#include "states/chart.h"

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

static void format_state(const struct chart *chart, const struct chart_state *state,
			 struct buffer *out)
{
	char interval[DURATION_TEXT_SIZE];

	for (size_t i = 0; i < state->frame_count; i++) {
		words_append(out, "frame");
		words_append(out, state->name);
		buffer_printf(out, " %u %s\n", state->frames[i].picture,
			      format_duration(chart_frame_interval_us(state, i), interval));
	}
	for (int trigger = 0; trigger < TRIGGER_COUNT; trigger++) {
		for (size_t i = 0; i < state->moves[trigger].count; i++) {
			struct chart_pair move = state->moves[trigger].items[i];

			words_append(out, "move");
			words_append(out, state->name);
			words_append(out, trigger_names[trigger]);
			words_append(out, chart->states[move.value].name);
			format_pair(chart, move, out);
		}
	}
}

int chart_format(const struct chart *chart, struct buffer *out)
{
	for (size_t i = 0; i < chart->state_count; i++) {
		words_append(out, "state");
		words_append(out, chart->states[i].name);
		buffer_printf(out, " %u\n", chart->states[i].loops);
	}
	for (size_t i = 0; i < chart->starts.count; i++) {
		words_append(out, "start");
		words_append(out, chart->states[chart->starts.items[i].value].name);
		format_pair(chart, chart->starts.items[i], out);
	}
	for (size_t i = 0; i < chart->brightness.count; i++) {
		buffer_printf(out, "brightness %d", chart->brightness.items[i].value);
		format_pair(chart, chart->brightness.items[i], out);
	}
	for (size_t i = 0; i < chart->state_count; i++)
		format_state(chart, &chart->states[i], out);
	return out->failed ? -ENOMEM : 0;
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
	return chart_add_pair(parser->chart, pairs, (struct chart_pair){ panel, value }, error);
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

static int parse_start(struct parser *parser, struct error *error)
{
	int state = state_at(parser, 1, error);

	if (state < 0)
		return state;
	if (!words_option(&parser->words, "panel"))
		return error_set(error, ERROR_INVALID_ARGUMENT, "a start needs a panel");
	return add_pair(parser, &parser->chart->starts, state, error);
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
	int trigger, r, from = state_at(parser, 1, error);

	if (from < 0)
		return from;
	r = parse_choice(parser->words.arguments[2], trigger_names, &trigger, error);
	if (r >= 0)
		r = state_at(parser, 3, error);
	return r < 0 ? r : add_pair(parser, &parser->chart->states[from].moves[trigger], r, error);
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
	*ret = TAKE(chart);
	return 0;
}
