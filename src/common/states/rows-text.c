/* SPDX-License-Identifier: MIT */
/* The lines of a chart's text for icons, rows and cells. */
#include "base/parse.h"
#include "states/rows.h"

void icons_format(const struct chart *chart, struct buffer *out)
{
	static const char digits[] = "0123456789abcdef";

	for (const struct buffer *png = chart->icons; png && png < chart->icons + chart->icon_count;
	     png++) {
		buffer_printf(out, "icon ");
		for (size_t i = 0; i < png->size; i++)
			buffer_append(
				out,
				(char[]){ digits[png->data[i] >> 4], digits[png->data[i] & 15] },
				2);
		buffer_printf(out, "\n");
	}
}

static void begin_line(const char *form, const struct chart_state *state, struct buffer *out)
{
	words_append(out, form);
	words_append(out, state->name);
}

static void format_cell(const struct chart_state *state, const struct chart_cell *cell,
			struct buffer *out)
{
	char width[LENGTH_TEXT_SIZE];

	for (const struct cell_face *face = cell->faces; face < cell->faces + cell->face_count;
	     face++) {
		begin_line(face->condition ? "cell-case" : "cell", state, out);
		words_append(out, face->condition ? formula_text(face->condition)
						  : length_format(cell->width, width));
		words_append_quoted(out, face->words);
		buffer_printf(out, " %d\n", face->icon);
	}
}

void rows_format(const struct chart_state *state, struct buffer *out)
{
	char height[LENGTH_TEXT_SIZE];

	if (state->icon > 0) {
		begin_line("fitted", state, out);
		buffer_printf(out, " %d\n", state->icon);
	}
	for (size_t i = 0; i < state->row_count; i++) {
		const struct chart_row *row = &state->rows[i];

		begin_line("row", state, out);
		words_append(out, length_format(row->height, height));
		words_append_quoted(out, row->hidden ? formula_text(row->hidden) : "");
		words_append_quoted(out, row->list ? formula_text(row->list) : "");
		buffer_printf(out, "\n");
		for (size_t cell = 0; cell < row->cell_count; cell++)
			format_cell(state, &row->cells[cell], out);
	}
}

int icon_parse(struct chart *chart, const char *hex, struct error *error)
{
	size_t size = strlen(hex) / 2;
	int r = chart_add_icon(chart, error);
	struct buffer *png;

	if (r < 0)
		return r;
	if (size == 0 || size > ICON_BYTES_MAX)
		return error_set(error, ERROR_INVALID_ARGUMENT, "an icon has 1 to %zu bytes",
				 ICON_BYTES_MAX);
	png = &chart->icons[r - 1];
	if (buffer_reserve(png, size + 1) < 0)
		return error_no_memory(error);
	r = parse_hex(hex, png->data, size, error);
	if (r >= 0)
		buffer_commit(png, size);
	return r;
}

int rows_parse(struct chart *chart, int state, const struct words *words, struct error *error)
{
	const char *const *arguments = words->arguments;
	bool is_case = strcmp(arguments[0], "cell-case") == 0;
	struct length length = { 0 };
	int icon, r = 0;

	if (strcmp(arguments[0], "fitted") == 0)
		return parse_int(arguments[2], 1, (int)chart->icon_count,
				 &chart->states[state].icon, error);
	if (!is_case && strcmp(arguments[2], "0") != 0)
		r = length_parse(arguments[2], &length, error);
	if (r >= 0 && strcmp(arguments[0], "row") == 0)
		return chart_add_row(chart, state, length, arguments[3], arguments[4], error);
	if (r >= 0)
		r = parse_int(arguments[4], 0, (int)chart->icon_count, &icon, error);
	if (r < 0)
		return r;
	return is_case ? chart_add_cell_case(chart, state, arguments[2], arguments[3], icon, error)
		       : chart_add_cell(chart, state, length, arguments[3], icon, error);
}
