/* SPDX-License-Identifier: MIT */
/* The sections and keys of a deck file. */
#include <stdio.h>

#include "base/array.h"
#include "base/parse.h"
#include "base/words.h"
#include "deck/parser.h"
#include "deck/spelling.h"
#include "parts/part.h"

#define NO_BREAK_SPACE "\xC2\xA0"
#define TRIGGER_PREFIX "on-"
#define STATE_KEYS                                                           \
	"image, icon, text, interval, loops, on-press, on-hold, on-SWITCH, " \
	"on-end, when, run, key, and those of a face, such as color, background and bar"

typedef int (*item_fn)(struct parser *parser, char *item, int argument, struct error *error);

static int read_interval(struct parser *parser, char *item, int argument, struct error *error);

/* Complains of each item between commas by itself. A comma at the end does no harm. */
static void read_list(struct parser *parser, const struct ini_line *line, item_fn read_item,
		      int argument)
{
	AUTO_FREE char *copy = strdup(line->value);
	struct error error;

	parser->draft->out_of_memory |= !copy;
	if (!line->value[strspn(line->value, ", \t")])
		draft_error(parser->draft, line->number, "%s has no value", line->key);
	for (char *rest = copy; rest;) {
		char *item = ini_next_item(&rest, read_item == read_interval);

		if (*item && read_item(parser, item, argument, &error) < 0)
			draft_error(parser->draft, line->number, "%s: %s%s", line->key,
				    error.message, syntax_hint(item));
	}
}

static int unknown_panel(const struct deck_board *board, const char *name, struct error *error)
{
	AUTO_BUFFER struct buffer names = { 0 };

	for (size_t i = 0; i < board->panel_count; i++)
		buffer_printf(&names, "%s%s", i ? ", " : "", board->panels[i].name);
	return error_set(error, ERROR_UNKNOWN_PANEL,
			 "there is no panel \"%.64s\"; the daemon has %s", name,
			 names.size ? buffer_text(&names) : "none");
}

/* Returns an index into the chart's panels. */
static int read_panel(struct draft *draft, const char *name, struct error *error)
{
	int index = deck_board_find_panel(draft->board, name);

	if (draft->board && index < 0)
		return unknown_panel(draft->board, name, error);
	for (size_t i = 0; i < draft->chart->panel_count; i++)
		if (strcasecmp(draft->chart->panels[i], name) == 0)
			return (int)i;
	return chart_add_panel(draft->chart, draft->board ? draft->board->panels[index].name : name,
			       error);
}

/* Takes "PANEL:" off the front of *@item, if it is there. */
static int read_panel_prefix(struct draft *draft, char **item, int *ret, struct error *error)
{
	*ret = CHART_OWN_PANEL;
	if (!strchr(*item, ':'))
		return 0;
	*ret = read_panel(draft, ini_trim_item(strsep(item, ":")), error);
	*item = ini_trim_item(*item);
	return MIN(*ret, 0);
}

static int add_move(struct draft *draft, struct draft_move move, const char *to,
		    struct error *error)
{
	if (ARRAY_GROW(draft->moves, draft->move_count) < 0)
		return error_no_memory(error);
	move.to = strdup(to);
	if (!move.to)
		return error_no_memory(error);
	draft->moves[draft->move_count++] = move;
	return 0;
}

static int read_move(struct parser *parser, char *item, int trigger, struct error *error)
{
	struct draft_move move = { parser->line, MOVE_ON_TRIGGER, parser->index, trigger };
	int r = read_panel_prefix(parser->draft, &item, &move.panel, error);

	return r < 0 ? r : add_move(parser->draft, move, item, error);
}

static int read_consequence(struct parser *parser, char *item, int condition, struct error *error)
{
	struct draft_move move = { parser->line, MOVE_ON_CONDITION, parser->index, condition };
	int r = read_panel_prefix(parser->draft, &item, &move.panel, error);

	return r < 0 ? r : add_move(parser->draft, move, item, error);
}

void parser_read_consequences(struct parser *parser, const char *list)
{
	read_list(parser, &(struct ini_line){ parser->line, .key = "when", .value = list },
		  read_consequence,
		  (int)parser->draft->chart->states[parser->index].condition_count - 1);
}

/* "PANEL = STATE", in [start] or a page. */
static int read_placing(struct parser *parser, enum move_place place, const struct ini_line *line,
			struct error *error)
{
	int panel = read_panel(parser->draft, line->key, error);

	if (panel < 0)
		return panel;
	return add_move(parser->draft,
			(struct draft_move){ line->number, place, parser->index, .panel = panel },
			line->value, error);
}

static int read_brightness(struct parser *parser, char *item, UNUSED int argument,
			   struct error *error)
{
	struct chart *chart = parser->draft->chart;
	struct chart_pair pair;
	int r = read_panel_prefix(parser->draft, &item, &pair.panel, error);

	if (r == 0)
		r = parse_int(item, 0, BRIGHTNESS_MAX, &pair.value, error);
	return r < 0 ? r : chart_add_pair(chart, &chart->brightness, pair, error);
}

static int read_interval(struct parser *parser, char *item, UNUSED int argument,
			 struct error *error)
{
	struct draft_state *state = &parser->draft->states[parser->index];
	uint64_t interval_us;
	int r = parse_duration(item, &interval_us, error);

	state->interval_line = parser->line;
	if (r < 0)
		return r;
	if (interval_us < CHART_INTERVAL_MIN_US || interval_us > CHART_INTERVAL_MAX_US)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s is not from 1ms to 1d", item);
	if (ARRAY_GROW(state->intervals_us, state->interval_count) < 0)
		return error_no_memory(error);
	state->intervals_us[state->interval_count++] = interval_us;
	return 0;
}

static int read_image(struct draft_state *state, const struct ini_line *line, struct error *error)
{
	char *path;

	if (!*line->value)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s has no value", line->key);
	if (ARRAY_GROW(state->images, state->image_count) < 0)
		return error_no_memory(error);
	path = strdup(line->value);
	if (!path)
		return error_no_memory(error);
	state->images[state->image_count++] = (struct draft_image){ path, line->number };
	return 0;
}

static int read_text(struct draft_state *state, const struct ini_line *line, struct error *error)
{
	state->text = spelling_compose(line->value);
	state->text_line = line->number;
	if (!state->text)
		return error_no_memory(error);
	if (strlen(state->text) <= TEXT_BYTES_MAX)
		return 0;
	free(TAKE(state->text));
	return error_set(error, ERROR_TOO_LARGE, "text has at most %d bytes", TEXT_BYTES_MAX);
}

int parser_take_key(struct parser *parser, const char *key, struct error *error)
{
	int earlier = index_find(&parser->keys, key);

	if (earlier >= 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s was already given on line %d",
				 key, earlier);
	parser->draft->out_of_memory |= index_put(&parser->keys, key, (int)parser->line) < 0;
	return 0;
}

static int read_face_key(struct parser *parser, const char *key, const struct ini_line *line,
			 struct error *error)
{
	static const char *const meters[] = { "bar", "gauge", "graph", NULL };
	static const char *const fitting[] = {
		"background", "tint", "fit", "dither", "layout", NULL
	};
	struct draft_state *state = &parser->draft->states[parser->index];
	int r, index, follows = value_find_in(parser, line->value, error);

	if (follows < 0)
		return follows;
	if (follows && parse_choice(key, meters, &index, NULL) < 0)
		r = face_set(&(struct face){ 0 }, key, "", NULL) != 0;
	else
		r = face_set(&state->face, key, follows ? "0" : line->value, error);
	if (r == 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "a state has no key \"%s\"; it takes " STATE_KEYS, line->key);
	state->follows_values |= follows;
	if (follows && parse_choice(key, fitting, &index, NULL) == 0)
		state->live_paper_line = line->number;
	parser->draft->out_of_memory |=
		words_append_option(&state->face_keys, key, line->value) < 0;
	return r;
}

/* The keys that a state has once. */
static int read_setting(struct parser *parser, const char *key, const struct ini_line *line,
			struct error *error)
{
	struct draft_state *state = &parser->draft->states[parser->index];
	int r = parser_take_key(parser, key, error);

	if (r < 0)
		return r;
	if (strcmp(key, "text") == 0) {
		if (line->in_single_quotes)
			draft_warning(parser->draft, line->number, SINGLE_QUOTES_HINT);
		r = read_text(state, line, error);
		r = r < 0 ? r : value_find_in(parser, state->text, error);
		state->follows_values |= r > 0;
	} else if (strcmp(key, "loops") == 0) {
		r = parse_int(line->value, 0, CHART_LOOPS_MAX, &state->loops, error);
		if (r < 0)
			error_prefix(error, "loops");
	} else {
		r = read_face_key(parser, key, line, error);
	}
	return r;
}

static bool is_picture_key(const char *key)
{
	return strcmp(key, "image") == 0 || strcmp(key, "icon") == 0 ||
	       strcmp(key, "backdrop") == 0;
}

static int read_state_key(struct parser *parser, const struct ini_line *line, struct error *error)
{
	struct draft_state *state = &parser->draft->states[parser->index];
	char key[FOLDED_WORD_SIZE];
	int trigger, r = action_read(parser, fold_word(line->key, key), line, error);

	if (r != 0)
		return r;
	if (strcmp(key, "when") == 0)
		return condition_read(parser, line->value, error);
	state->has_backdrop |= strcmp(key, "backdrop") == 0;
	if (strcmp(key, "icon") == 0 && index_find(&parser->keys, "layout") < 0) {
		state->face.label_below = true;
		parser->draft->out_of_memory |=
			words_append_option(&state->face_keys, "layout", "below") < 0;
	}
	if (is_picture_key(key))
		return read_image(state, line, error);
	if (strcmp(key, "interval") == 0) {
		read_list(parser, line, read_interval, 0);
		return 0;
	}
	if (strncmp(key, TRIGGER_PREFIX, strlen(TRIGGER_PREFIX)) != 0)
		return read_setting(parser, key, line, error);
	trigger = parser_find_trigger(parser, key + strlen(TRIGGER_PREFIX), line, error);
	if (trigger < 0)
		return trigger;
	state->trigger_lines[trigger] = line->number;
	read_list(parser, line, read_move, trigger);
	return 0;
}

static int open_state(struct parser *parser, const struct ini_line *line, struct error *error)
{
	AUTO_FREE char *name = spelling_compose(line->name), *folded = spelling_fold(line->name);
	struct draft *draft = parser->draft;
	int state = draft_find_state(draft, line->name);

	if (!*line->name)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "a state needs a name: [state NAME]");
	if (state >= 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "the state \"%s\" is already on line %u", line->name,
				 draft->states[state].line);
	if (draft_find_page(draft, line->name) >= 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "a page is called \"%s\" already",
				 line->name);
	if (!name || !folded || ARRAY_GROW(draft->states, draft->chart->state_count) < 0)
		return error_no_memory(error);
	state = chart_add_state(draft->chart, name, error);
	if (state < 0)
		return state;
	draft->states[state] = (struct draft_state){ line->number, .loops = LOOPS_UNSET };
	draft->out_of_memory |= index_put(&draft->state_names, folded, state) < 0;
	parser->section = SECTION_STATE;
	parser->index = state;
	return 0;
}

static int open_page(struct parser *parser, const struct ini_line *line, struct error *error)
{
	AUTO_FREE char *name = spelling_compose(line->name), *folded = spelling_fold(line->name);
	struct draft *draft = parser->draft;

	if (!name || !folded)
		return error_no_memory(error);
	if (draft_find_state(draft, name) >= 0 || draft_find_page(draft, name) >= 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "a state or a page is called \"%s\" already", name);
	parser->index = chart_add_page(draft->chart, name, error);
	if (parser->index < 0)
		return parser->index;
	draft->out_of_memory |= index_put(&draft->page_names, folded, parser->index) < 0;
	parser->section = SECTION_PAGE;
	return 0;
}

static int open_section(struct parser *parser, const struct ini_line *line, struct error *error)
{
	parser->section = SECTION_IGNORED;
	index_clear(&parser->keys);
	if (strcmp(line->kind, "page") == 0)
		return open_page(parser, line, error);
	if (strcmp(line->kind, "value") == 0)
		return value_open(parser, line, error);
	if (strcmp(line->kind, "state") == 0)
		return open_state(parser, line, error);
	if (!*line->name && strcmp(line->kind, "start") == 0)
		parser->section = SECTION_START;
	else if (!*line->name && strcmp(line->kind, "setup") == 0)
		parser->section = SECTION_SETUP;
	else
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "[%s%s%s] is none of [start], [setup], [state NAME], [page NAME] "
				 "and [value NAME]",
				 line->kind, *line->name ? " " : "", line->name);
	return 0;
}

static int read_line(struct parser *parser, const struct ini_line *line, struct error *error)
{
	if (!line->key)
		return open_section(parser, line, error);
	switch (parser->section) {
	case SECTION_NONE:
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s stands before the first section", line->key);
	case SECTION_START:
		return read_placing(parser, MOVE_IN_START, line, error);
	case SECTION_PAGE:
		return read_placing(parser, MOVE_IN_PAGE, line, error);
	case SECTION_VALUE:
		return value_read_key(parser, fold_word(line->key, (char[FOLDED_WORD_SIZE]){ 0 }),
				      line, error);
	case SECTION_STATE:
		return read_state_key(parser, line, error);
	case SECTION_SETUP:
		if (strcmp(line->key, "brightness") != 0)
			return error_set(error, ERROR_INVALID_ARGUMENT,
					 "[setup] has no key \"%s\"; it takes brightness",
					 line->key);
		read_list(parser, line, read_brightness, 0);
		return 0;
	default:
		return 0;
	}
}

static void on_problem(unsigned number, const char *message, void *userdata)
{
	draft_error(((struct parser *)userdata)->draft, number, "%s", message);
}

static void on_warning(unsigned number, const char *message, void *userdata)
{
	draft_warning(((struct parser *)userdata)->draft, number, "%s", message);
}

/* Text pasted from a web page has no-break spaces. */
static char *with_plain_spaces(const char *text)
{
	char *copy = strdup(text), *out = copy;

	for (; copy && *text; text++) {
		bool is_no_break = strncmp(text, NO_BREAK_SPACE, 2) == 0;

		*out++ = is_no_break ? ' ' : *text;
		text += is_no_break;
	}
	if (copy)
		*out = '\0';
	return copy;
}

static bool is_verbatim(const struct parser *parser, const char *key)
{
	if (parser->section == SECTION_VALUE)
		return strcmp(key, "clock") == 0 || strcmp(key, "file") == 0;
	return parser->section == SECTION_STATE &&
	       (strcmp(key, "text") == 0 || strcmp(key, "widest") == 0 || is_picture_key(key));
}

static void on_line(const struct ini_line *given, void *userdata)
{
	AUTO_FREE char *words = with_plain_spaces(given->key ? given->value : given->name);
	struct parser *parser = userdata;
	struct ini_line line = *given;
	struct error error;

	if (!words) {
		parser->draft->out_of_memory = true;
		return;
	}
	if (!line.key) {
		line.name = words;
	} else if (!is_verbatim(parser, line.key)) {
		char *comment = strstr(words, " # ");

		if (comment)
			*comment = '\0';
		line.value = ini_trim(words);
	}
	parser->line = line.number;
	if (read_line(parser, &line, &error) < 0)
		draft_error(parser->draft, line.number, "%s%s", error.message,
			    line.key ? syntax_hint(line.value) : "");
}

int draft_parse(struct draft *draft, const void *bytes, size_t size, struct error *error)
{
	struct parser parser = { draft };
	struct ini_handler handler = { on_line, on_problem, &parser, .warning = on_warning };
	int r;

	values_name_all(draft, bytes, size);
	r = ini_file_parse(bytes, size, &handler, error);
	values_check_all(draft);
	index_clear(&parser.keys);
	if (r == 0 && draft->chart->state_count == 0)
		draft_error(draft, 0, "the deck has no [state NAME]");
	return r;
}
