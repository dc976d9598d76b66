/* SPDX-License-Identifier: MIT */
/* The sections about the board as a whole: [start], [page NAME] and [setup]. */
#include "base/array.h"
#include "base/panel-set.h"
#include "deck/parser.h"
#include "deck/spelling.h"
#include "states/formula.h"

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

int parser_read_panel_prefix(struct parser *parser, char **item, int *ret, struct error *error)
{
	*ret = CHART_OWN_PANEL;
	if (!strchr(*item, ':'))
		return 0;
	*ret = read_panel(parser->draft, ini_trim_item(strsep(item, ":")), error);
	*item = ini_trim_item(*item);
	return MIN(*ret, 0);
}

int parser_add_move(struct parser *parser, struct draft_move move, struct error *error)
{
	struct draft *draft = parser->draft;

	if (ARRAY_GROW(draft->moves, draft->move_count) < 0)
		return error_no_memory(error);
	move.line = parser->line;
	move.from = move.place < MOVE_ON_TRIGGER ? parser->index : parser_owner(parser);
	move.to = strdup(move.to);
	if (!move.to)
		return error_no_memory(error);
	draft->moves[draft->move_count++] = move;
	return 0;
}

static int note_others(struct parser *parser, enum move_place place, const char *state,
		       struct error *error)
{
	struct draft_move *move = &parser->others[place == MOVE_IN_START ? 0 : 1 + parser->index];

	if (move->to)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 OTHER_PANELS " was already given on line %u",
				 draft_written_line(parser->draft, move->line));
	*move = (struct draft_move){
		.line = parser->line, .place = place, .from = parser->index, .to = strdup(state)
	};
	return move->to ? 0 : error_no_memory(error);
}

static void place_others(struct parser *parser, struct draft_move move)
{
	struct draft *draft = parser->draft;
	bool is_named[CHART_PANELS_MAX] = { false };
	struct error error;

	for (size_t i = 0; i < draft->move_count; i++)
		if (draft->moves[i].place == move.place &&
		    (move.place == MOVE_IN_START || draft->moves[i].from == move.from))
			is_named[draft->moves[i].panel] = true;
	parser->line = move.line;
	parser->index = move.from;
	/* Without a board, one panel stands for all, so that the state is still checked. */
	for (size_t i = 0; i < (draft->board ? MIN(draft->board->panel_count, PANELS_MAX) : 1);
	     i++) {
		move.panel = read_panel(
			draft, draft->board ? draft->board->panels[i].name : OTHER_PANELS, &error);
		if (move.panel < 0 ||
		    (!is_named[move.panel] && parser_add_move(parser, move, &error) < 0))
			draft_error(draft, move.line, "%s", error.message);
	}
}

void others_place_all(struct parser *parser)
{
	for (size_t i = 0; i < ARRAY_SIZE(parser->others); i++) {
		if (parser->others[i].to)
			place_others(parser, parser->others[i]);
		free(TAKE(parser->others[i].to));
	}
}

/* "PANEL = STATE". */
static int read_placing(struct parser *parser, enum move_place place, const struct ini_line *line,
			struct error *error)
{
	int panel;

	if (strcmp(line->key, OTHER_PANELS) == 0)
		return note_others(parser, place, line->value, error);
	panel = read_panel(parser->draft, line->key, error);
	if (panel < 0)
		return panel;
	return parser_add_move(
		parser,
		(struct draft_move){ .place = place, .panel = panel, .to = (char *)line->value },
		error);
}

int start_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	return read_placing(parser, MOVE_IN_START, line, error);
}

int page_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	return read_placing(parser, MOVE_IN_PAGE, line, error);
}

int page_open(struct parser *parser, const struct ini_line *line, struct error *error)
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
	return 0;
}

/* Commas and colons in braces belong to a formula. */
static char *find_outside_braces(char *text, const char *wanted)
{
	for (; *text && !strchr(wanted, *text); text++)
		if (*text == '{' && *formula_find(text, "}"))
			text = (char *)formula_find(text, "}");
	return text;
}

static int read_level(struct parser *parser, const char *list, char *item, struct error *error)
{
	int panel = CHART_ALL_PANELS;
	int r = *find_outside_braces(item, ":")
			? parser_read_panel_prefix(parser, &item, &panel, error)
			: 0;

	if (r == 0)
		r = chart_add_brightness(parser->draft->chart, panel, item, error);
	if (r < 0)
		error_shift(error, item - list);
	return r;
}

static int read_brightness(struct parser *parser, const struct ini_line *line, struct error *error)
{
	AUTO_FREE char *list = strdup(line->value);
	int r = list ? 0 : error_no_memory(error);

	if (!line->value[strspn(line->value, ", \t")])
		return error_set(error, ERROR_INVALID_ARGUMENT, "brightness has no value");
	for (char *rest = list; r == 0 && *rest;) {
		char *item = rest, *end = find_outside_braces(rest, ",");

		rest = end + (*end != '\0');
		*end = '\0';
		item = ini_trim_item(item);
		r = *item ? read_level(parser, list, item, error) : 0;
	}
	if (r < 0)
		error_prefix(error, "brightness");
	return r;
}

const struct deck_key setup_keys[] = {
	{ .name = "brightness", .read = read_brightness, .repeats = true },
	{ .name = "when", .read = condition_read, .repeats = true, .is_code = true },
	{ .name = "keyboard-layout", .read = keyboard_layout_read },
	{ 0 },
};
