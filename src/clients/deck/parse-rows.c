/* SPDX-License-Identifier: MIT */
/* A state's lines from its first "row" on, and how they come into the chart. */
#include "base/array.h"
#include "deck/parser.h"
#include "deck/spelling.h"

static struct draft_state *state_of(const struct parser *parser)
{
	return &parser->draft->states[parser->index];
}

/* The last that is of this rank or a higher one. */
static struct draft_cell *last_of(const struct draft_state *state, enum cell_rank rank)
{
	struct draft_cell *cell = &state->cells[state->cell_count - 1];

	while (cell->rank > rank)
		cell--;
	return cell;
}

static int keep(char **to, const char *text, struct error *error)
{
	*to = spelling_compose(text);
	return *to ? 0 : error_no_memory(error);
}

static int open_cell(struct parser *parser, enum cell_rank rank, struct error *error)
{
	struct draft_state *state = state_of(parser);
	struct face inherited = rank == OPENS_CASE ? last_of(state, OPENS_CELL)->face : state->face;

	if (ARRAY_GROW(state->cells, state->cell_count) < 0)
		return error_no_memory(error);
	state->cells[state->cell_count++] =
		(struct draft_cell){ .rank = rank, .line = parser->line, .face = inherited };
	index_clear(&parser->cell_keys);
	return 0;
}

static int read_text(struct parser *parser, const struct ini_line *line, struct error *error)
{
	struct draft_cell *cell = last_of(state_of(parser), OPENS_CASE);

	if (cell->text && *cell->text)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "the cell has its text on line %u already", cell->line);
	if (line->in_single_quotes)
		draft_warning(parser->draft, line->number, SINGLE_QUOTES_HINT);
	if (strlen(line->value) > TEXT_BYTES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "text has at most %d bytes",
				 TEXT_BYTES_MAX);
	free(cell->text);
	if (keep(&cell->text, line->value, error) < 0)
		return -ENOMEM;
	return value_find_in(parser, cell->text, error);
}

static int read_formula(struct parser *parser, const char *text, char **to, struct error *error)
{
	AUTO(formula_free) struct formula *formula = NULL;
	int r = formula_new(parser->draft->chart, text, &formula, error);

	if (r < 0)
		error_prefix(error, "%s", parser->key);
	return r < 0 ? r : keep(to, text, error);
}

static int need_a_row(const struct parser *parser, struct error *error)
{
	if (state_of(parser)->cell_count > 0)
		return 0;
	return error_set(error, ERROR_INVALID_ARGUMENT, "%s comes after a \"row =\" line",
			 parser->key);
}

int row_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	int r = open_cell(parser, OPENS_ROW, error);

	return r < 0 ? r : read_text(parser, line, error);
}

int rows_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	size_t length = strlen(line->value);
	AUTO_FREE char *name = NULL;
	int r = open_cell(parser, OPENS_ROW, error);

	if (r < 0)
		return r;
	if (length < 3 || line->value[0] != '{' ||
	    strchr(line->value, '}') != line->value + length - 1)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "rows takes a value in braces, such as {disks} or {reply.items}");
	name = strndup(line->value + 1, length - 2);
	if (!name)
		return error_no_memory(error);
	return read_formula(parser, name, &last_of(state_of(parser), OPENS_ROW)->list, error);
}

int cell_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	int r = need_a_row(parser, error);

	if (r == 0)
		r = open_cell(parser, OPENS_CELL, error);
	return r < 0 ? r : read_text(parser, line, error);
}

static int read_case(struct parser *parser, const struct ini_line *line, struct error *error)
{
	int r = open_cell(parser, OPENS_CASE, error);

	return r < 0 ? r
		     : read_formula(parser, line->value,
				    &last_of(state_of(parser), OPENS_CASE)->condition, error);
}

/* What shapes the layout is the same in every case, so that nothing moves. */
static int check_shaping_key(const struct parser *parser, struct error *error)
{
	if (need_a_row(parser, error) < 0)
		return -EINVAL;
	if (last_of(state_of(parser), OPENS_CASE)->rank != OPENS_CASE)
		return 0;
	return error_set(error, ERROR_INVALID_ARGUMENT,
			 "%s is the same in every case; put it before the \"if\"", parser->key);
}

static int given_twice(const struct parser *parser, const char *owner, struct error *error)
{
	return error_set(error, ERROR_INVALID_ARGUMENT, "%s was already given for this %s",
			 parser->key, owner);
}

int length_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	bool of_row = strcmp(parser->key, "height") == 0;
	struct length *length;
	int r = check_shaping_key(parser, error);

	if (r < 0)
		return r;
	length = of_row ? &last_of(state_of(parser), OPENS_ROW)->height
			: &last_of(state_of(parser), OPENS_CELL)->width;
	if (length->amount > 0)
		return given_twice(parser, of_row ? "row" : "cell", error);
	r = length_parse(line->value, length, error);
	if (r < 0)
		error_prefix(error, "%s", parser->key);
	return r;
}

int hidden_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	struct draft_cell *row;

	if (check_shaping_key(parser, error) < 0)
		return -EINVAL;
	row = last_of(state_of(parser), OPENS_ROW);
	return row->hidden ? given_twice(parser, "row", error)
			   : read_formula(parser, line->value, &row->hidden, error);
}

static int read_icon(struct parser *parser, const struct ini_line *line, struct error *error)
{
	if (!*line->value)
		return error_set(error, ERROR_INVALID_ARGUMENT, "icon has no value");
	last_of(state_of(parser), OPENS_CASE)->icon =
		(struct draft_image){ .path = strdup(line->value), .line = line->number };
	return last_of(state_of(parser), OPENS_CASE)->icon.path ? 0 : error_no_memory(error);
}

static int refuse_picture(struct parser *parser, UNUSED const struct ini_line *line,
			  struct error *error)
{
	return error_set(error, ERROR_INVALID_ARGUMENT,
			 "a cell has no %s; give it an icon, with layout = over to fill it",
			 parser->key);
}

static int read_face_key(struct parser *parser, const struct ini_line *line, struct error *error)
{
	struct draft_cell *cell = last_of(state_of(parser), OPENS_CASE);

	return face_read_key(parser, line, &cell->face, &cell->face_keys, error);
}

bool cell_find_key(const struct parser *parser, const char *word, struct deck_key *ret)
{
	static const struct deck_key keys[] = {
		{ .name = "text", .read = read_text, .is_text = true },
		{ .name = "icon", .read = read_icon, .is_text = true },
		{ .name = "image", .read = refuse_picture },
		{ .name = "backdrop", .read = refuse_picture },
		{ .name = "if", .read = read_case, .repeats = true, .is_code = true },
	};
	const struct face_option *option = face_option_find(word);

	if (!parser->section->takes_face || state_of(parser)->cell_count == 0)
		return false;
	if (option)
		*ret = (struct deck_key){ .name = option->name,
					  .read = read_face_key,
					  .is_text = option->is_text };
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (strcmp(keys[i].name, word) == 0) {
			*ret = keys[i];
			return true;
		}
	}
	return option != NULL;
}

/* A row for each entry of a list shows the entry, unless it is told otherwise. */
static void write_words(const struct chart *chart, const struct chart_state *state,
			const struct draft_cell *cell, struct buffer *out)
{
	if (cell->text)
		words_append_quoted(out, cell->text);
	else if (cell->list)
		buffer_printf(out, "\"{%s}\"",
			      chart->values[state->rows[state->row_count - 1].list_value].name);
	if (cell->face_keys.size > 0)
		buffer_printf(out, "%s%s", out->size > 0 ? " " : "", buffer_text(&cell->face_keys));
}

static int add_cell(struct draft *draft, int state, const struct draft_cell *cell, int icon,
		    struct error *error)
{
	AUTO_BUFFER struct buffer words = { 0 };
	int r = 0;

	if (cell->rank == OPENS_ROW)
		r = chart_add_row(draft->chart, state, cell->height,
				  cell->hidden ? cell->hidden : "", cell->list ? cell->list : "",
				  error);
	if (r < 0)
		return r;
	write_words(draft->chart, &draft->chart->states[state], cell, &words);
	if (words.failed)
		return error_no_memory(error);
	if (cell->rank != OPENS_CASE)
		return chart_add_cell(draft->chart, state, cell->width, buffer_text(&words), icon,
				      error);
	return chart_add_cell_case(draft->chart, state, cell->condition, buffer_text(&words), icon,
				   error);
}

void draft_link_rows(struct draft *draft, int index)
{
	const struct draft_state *state = &draft->states[index];
	int own_icon = 0;

	if (state->cell_count > 0 && (state->text || state->image_count > 0))
		draft_error(draft, state->text ? state->text_line : state->images[0].line,
			    "a state with rows shows only those; move this into a row");
	for (size_t i = 0; i < state->cell_count; i++) {
		const struct draft_cell *cell = &state->cells[i];
		int icon = cell->icon.path ? draft_use_icon(draft, &cell->icon) : 0;
		struct error error;

		if (cell->rank != OPENS_CASE)
			own_icon = icon;
		/* Its formula has had its error, and it would only cause more. */
		else if (!cell->condition)
			return;
		if (add_cell(draft, index, cell, icon > 0 ? icon : own_icon, &error) < 0) {
			draft_error(draft, cell->line, "%s", error.message);
			return;
		}
	}
}

void draft_free_cells(struct draft_state *state)
{
	for (size_t i = 0; i < state->cell_count; i++) {
		struct draft_cell *cell = &state->cells[i];

		free(cell->text);
		free(cell->icon.path);
		free(cell->condition);
		free(cell->hidden);
		free(cell->list);
		buffer_clear(&cell->face_keys);
	}
	free(state->cells);
}
