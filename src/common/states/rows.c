/* SPDX-License-Identifier: MIT */
#include "states/rows.h"

#include "base/array.h"

/* Beside a label in a row there is no room for an icon but at its side. */
#define ICON_DEFAULTS "layout=left"
#define LAYERS_MAX 4

static int too_many(const char *whole, int limit, const char *parts, struct error *error)
{
	return error_set(error, ERROR_TOO_LARGE, "%s has at most %d %s", whole, limit, parts);
}

static int out_of_place(const char *part, const char *whole, struct error *error)
{
	return error_set(error, ERROR_INVALID_ARGUMENT, "a %s comes after its %s", part, whole);
}

static int read_formula(const struct chart *chart, const char *text, struct formula **ret,
			struct value_set *reads, struct error *error)
{
	int r = *text ? formula_new(chart, text, ret, error) : 0;

	if (r >= 0 && *text)
		formula_add_reads(*ret, reads);
	return r;
}

static int find_list_value(const struct chart *chart, struct chart_row *row, struct error *error)
{
	struct value_set reads = { 0 };
	int count = 0;

	formula_add_reads(row->list, &reads);
	for (int i = 0; i < (int)chart->value_count; i++) {
		if (value_set_has(&reads, i)) {
			row->list_value = i;
			count++;
		}
	}
	return count == 1 ? 0
			  : error_set(error, ERROR_INVALID_ARGUMENT, "rows come from one value");
}

int chart_add_row(struct chart *chart, int index, struct length height, const char *hidden,
		  const char *list, struct error *error)
{
	struct chart_state *state = &chart->states[index];
	struct chart_row *row;
	int r;

	if (!state->face)
		return out_of_place("row", "state's face", error);
	if (state->row_count == GRID_ROWS_MAX)
		return too_many("a state", GRID_ROWS_MAX, "rows", error);
	if (ARRAY_GROW(state->rows, state->row_count) < 0)
		return error_no_memory(error);
	row = &state->rows[state->row_count++];
	row->height = height;
	r = read_formula(chart, hidden, &row->hidden, &state->face->reads, error);
	if (r >= 0)
		r = read_formula(chart, list, &row->list, &state->face->reads, error);
	return r >= 0 && row->list ? find_list_value(chart, row, error) : r;
}

/* The last text, and the last of each option. */
static void merge_words(const char *const *layers, size_t count, struct buffer *out)
{
	const char *text = "", *values[FACE_OPTIONS_MAX] = { 0 };
	char *lines[LAYERS_MAX];

	for (size_t layer = 0; layer < count; layer++) {
		struct words words = { 0 };

		lines[layer] = strdup(layers[layer]);
		out->failed |= !lines[layer];
		if (lines[layer])
			words_split(lines[layer], &words, NULL);
		if (words.argument_count > 0)
			text = words.arguments[0];
		for (size_t i = 0; i < words.option_count; i++) {
			const struct face_option *option = face_option_find(words.options[i].name);

			if (option)
				values[option - face_options] = words.options[i].value;
		}
	}
	words_append_quoted(out, text);
	for (size_t i = 0; i < FACE_OPTIONS_MAX; i++)
		if (values[i])
			words_append_option(out, face_options[i].name, values[i]);
	while (count > 0)
		free(lines[--count]);
}

static int add_face(struct chart *chart, struct chart_state *state, const char *condition,
		    const char *words, int icon, struct error *error)
{
	struct chart_row *row = &state->rows[state->row_count - 1];
	struct chart_cell *cell = &row->cells[row->cell_count - 1];
	const char *layers[LAYERS_MAX] = { icon > 0 ? ICON_DEFAULTS : "", state->face->words,
					   cell->face_count > 0 ? cell->faces[0].words : "",
					   words };
	AUTO_BUFFER struct buffer merged = { 0 };
	struct cell_face *face;
	int r;

	if (cell->face_count == CELL_FACES_MAX)
		return too_many("a cell", CELL_FACES_MAX - 1, "cases", error);
	if (chart->cell_face_count++ >= CHART_CELL_FACES_MAX)
		return too_many("a deck", CHART_CELL_FACES_MAX, "cells and cases of cells", error);
	if (strlen(words) > LIVE_FACE_BYTES_MAX)
		return too_many("a face", LIVE_FACE_BYTES_MAX, "bytes", error);
	merge_words(layers, LAYERS_MAX, &merged);
	if (merged.failed || ARRAY_GROW(cell->faces, cell->face_count) < 0)
		return error_no_memory(error);
	face = &cell->faces[cell->face_count++];
	*face = (struct cell_face){ .words = strdup(words),
				    .live = live_face_new(chart, buffer_text(&merged), false),
				    .icon = icon };
	if (!face->words || !face->live)
		return error_no_memory(error);
	r = read_formula(chart, condition, &face->condition, &cell->reads, error);
	value_set_join(&cell->reads, &face->live->reads);
	value_set_join(&state->face->reads, &cell->reads);
	return r;
}

int chart_add_cell(struct chart *chart, int index, struct length width, const char *words, int icon,
		   struct error *error)
{
	struct chart_state *state = &chart->states[index];
	struct chart_row *row;

	if (state->row_count == 0)
		return out_of_place("cell", "row", error);
	row = &state->rows[state->row_count - 1];
	if (row->cell_count == ROW_CELLS_MAX)
		return too_many("a row", ROW_CELLS_MAX, "cells", error);
	if (ARRAY_GROW(row->cells, row->cell_count) < 0)
		return error_no_memory(error);
	row->cells[row->cell_count++].width = width;
	return add_face(chart, state, "", words, icon, error);
}

int chart_add_cell_case(struct chart *chart, int index, const char *condition, const char *words,
			int icon, struct error *error)
{
	struct chart_state *state = &chart->states[index];

	if (state->row_count == 0 || state->rows[state->row_count - 1].cell_count == 0)
		return out_of_place("case", "cell", error);
	if (!*condition)
		return error_set(error, ERROR_INVALID_ARGUMENT, "a case needs a formula");
	return add_face(chart, state, condition, words, icon, error);
}

int chart_add_icon(struct chart *chart, struct error *error)
{
	if (chart->icon_count == CHART_ICONS_MAX)
		return too_many("a deck", CHART_ICONS_MAX, "icons in cells and live faces", error);
	if (ARRAY_GROW(chart->icons, chart->icon_count) < 0)
		return error_no_memory(error);
	return (int)++chart->icon_count;
}

static void free_cell(struct chart_cell *cell)
{
	for (size_t i = 0; i < cell->face_count; i++) {
		formula_free(cell->faces[i].condition);
		live_face_free(cell->faces[i].live);
		free(cell->faces[i].words);
	}
	free(cell->faces);
}

void state_free_rows(struct chart_state *state)
{
	for (size_t i = 0; i < state->row_count; i++) {
		struct chart_row *row = &state->rows[i];

		for (size_t cell = 0; cell < row->cell_count; cell++)
			free_cell(&row->cells[cell]);
		formula_free(row->hidden);
		formula_free(row->list);
		free(row->cells);
	}
	free(state->rows);
}
