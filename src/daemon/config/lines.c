/* SPDX-License-Identifier: MIT */
/* The keys that name GPIO lines, or places on a decoder or a matrix. */

#include <strings.h>

#include "base/parse.h"
#include "config/reader.h"

/* Takes a trailing "active-low" or "active-high" off @text. */
static int read_polarity(char *text, struct wiring_line *line, struct error *error)
{
	static const char *const words[] = { "active-low", "active-high", NULL };
	char *last = text + strlen(text);
	int high;

	while (last > text && !strchr(" \t", last[-1]))
		last--;
	if (strncasecmp(last, "active", strlen("active")) != 0 || last == text)
		return 0;
	if (parse_choice(last, words, &high, error) < 0)
		return -EINVAL;
	if (line->role == LINE_DC || line->role > LINE_SWITCH)
		return invalid(error, "%s line has no polarity; remove \"%s\"",
			       line->role == LINE_DC ? "a D/C" : "this", last);
	line->inverted = high != (line->role == LINE_VCC || line->role == LINE_VDD);
	while (last > text && strchr(" \t,", last[-1]))
		last--;
	*last = '\0';
	return 0;
}

static int read_line_name(const char *value, struct wiring_line *line, struct error *error)
{
	AUTO_FREE char *text = strdup(value);
	char *colon;

	if (!text)
		return error_no_memory(error);
	if (read_polarity(text, line, error) < 0)
		return -EINVAL;
	if (!text[strspn(text, "0123456789")])
		return invalid(
			error,
			"a bare number could be a pin or an offset; write a line's name, such "
			"as GPIO%.8s, or CHIP:OFFSET",
			text);
	colon = strrchr(text, ':');
	if (colon && colon > text && parse_int(colon + 1, 0, UINT16_MAX, &line->offset, NULL) >= 0)
		*colon = '\0';
	if (strlen(text) >= sizeof(line->name))
		return invalid(error, "a line's or a chip's name has at most %zu bytes",
			       sizeof(line->name) - 1);
	memcpy(line->name, text, strlen(text) + 1);
	return 0;
}

static int read_gpio(struct config_reader *reader, const char *value, enum line_role role, int *ret,
		     struct error *error)
{
	struct wiring *wiring = reader->settings->wiring;
	struct wiring_line line = { .role = role, .offset = -1 };
	const char *file = strrchr(reader->name, '/');
	size_t i;

	if (read_line_name(value, &line, error) < 0)
		return -EINVAL;
	for (i = 0; i < wiring->line_count; i++) {
		const struct wiring_line *other = &wiring->lines[i];

		if (strcmp(other->name, line.name) != 0 || other->offset != line.offset)
			continue;
		if (other->role != role || (role != LINE_DC && role != LINE_RESET))
			return invalid(error, "%s is used twice (first at %s); choose another line",
				       value, other->origin);
		if (other->inverted != line.inverted)
			return invalid(error, "%s has the other polarity at %s; make them agree",
				       line.name, other->origin);
		*ret = (int)i;
		return 0;
	}
	if (i == WIRING_LINES_MAX)
		return invalid(error, "one daemon takes at most %d lines", WIRING_LINES_MAX);
	snprintf(line.origin, sizeof(line.origin), "%.64s:%u: [%s] %s",
		 file ? file + 1 : reader->name, reader->line->number, reader->section->title,
		 reader->line->key);
	wiring->lines[wiring->line_count++] = line;
	*ret = (int)i;
	return 0;
}

int config_read_output(struct config_reader *reader, const char *value, int role,
		       struct error *error)
{
	int *place = role == LINE_VCC	? &supply(reader)->vcc
		     : role == LINE_VDD ? &supply(reader)->vdd
		     : role == LINE_DC	? &wired(reader)->dc
					: &wired(reader)->reset;

	return read_gpio(reader, value, role, place, error);
}

int config_read_line_list(struct config_reader *reader, const char *value, int role,
			  struct error *error)
{
	AUTO_FREE char *copy = strdup(value);
	int *lines, *count, limit = role == LINE_ADDRESS ? DECODER_BITS_MAX : MATRIX_SIDE_MAX;

	if (!copy)
		return error_no_memory(error);
	if (role == LINE_ADDRESS) {
		lines = reader->decoders[reader->section->index].address;
		count = &reader->decoders[reader->section->index].bits;
	} else {
		struct wiring_matrix *matrix =
			&reader->settings->wiring->matrices[reader->section->index];

		lines = role == LINE_ROW ? matrix->rows : matrix->columns;
		count = role == LINE_ROW ? &matrix->row_count : &matrix->column_count;
	}
	for (char *rest = copy; rest;) {
		const char *item = ini_next_item(&rest, false);

		if (!*item)
			continue;
		if (*count == limit)
			return invalid(error, "there can be at most %d lines here", limit);
		if (strcasestr(item, " GPIO"))
			return invalid(error, "put commas between the lines");
		if (read_gpio(reader, item, role, &lines[(*count)++], error) < 0)
			return -EINVAL;
	}
	return *count > 0 ? 0 : invalid(error, "name at least one line");
}

/* For "NAME:REST". Returns the index of the decoder or matrix, or -1 if there is none of that name.
 */
static int split_hub(const struct config_reader *reader, enum section_kind kind, const char *value,
		     const char **ret_rest)
{
	const char *colon = strchr(value, ':');
	char name[2 * WIRING_NAME_SIZE];

	snprintf(name, sizeof(name), "%.*s", (int)strcspn(value, ":"), value);
	*ret_rest = colon ? colon + 1 + strspn(colon + 1, " \t") : "";
	return config_find_hub(reader, kind, ini_trim(name));
}

int config_read_select(struct config_reader *reader, const char *value, UNUSED int which,
		       struct error *error)
{
	const char *output;

	reader->section->decoder = split_hub(reader, SECTION_DECODER, value, &output);
	if (reader->section->decoder < 0)
		return read_gpio(reader, value, LINE_CS, &wired(reader)->cs, error);
	if (parse_int(output, 0, (1 << DECODER_BITS_MAX) - 1, &wired(reader)->decoder_output,
		      NULL) < 0)
		return invalid(error,
			       "\"%.64s\" is not DECODER:OUTPUT, with an output from 0 to %d",
			       value, (1 << DECODER_BITS_MAX) - 1);
	return 0;
}

int config_parse_place(const char *text, int rows, int columns, int *row, int *column)
{
	AUTO_FREE char *copy = strdup(text);
	char *rest = copy, *first = strsep(&rest, ",");

	if (!rest || parse_int(ini_trim(first), 1, rows, row, NULL) < 0)
		return -EINVAL;
	return parse_int(ini_trim(rest), 1, columns, column, NULL);
}

static int read_contact(struct config_reader *reader, const char *value,
			struct wiring_contact *contact, struct error *error)
{
	const char *place;
	int row, column, matrix = split_hub(reader, SECTION_MATRIX, value, &place);
	bool is_place =
		config_parse_place(place, MATRIX_SIDE_MAX, MATRIX_SIDE_MAX, &row, &column) == 0;

	if (matrix < 0 && is_place && reader->settings->wiring->matrix_count > 0)
		return invalid(error, "there is no [matrix %.*s]",
			       (int)MIN(strcspn(value, ":"), 64), value);
	if (matrix < 0) {
		contact->kind = CONTACT_ON_LINE;
		return read_gpio(reader, value, LINE_SWITCH, &contact->line, error);
	}
	if (!is_place)
		return invalid(error, "\"%.64s\" is not MATRIX:ROW,COLUMN, each from 1 to %d",
			       value, MATRIX_SIDE_MAX);
	*contact =
		(struct wiring_contact){ CONTACT_IN_MATRIX, NO_LINE, matrix, row - 1, column - 1 };
	return 0;
}

int config_read_switch(struct config_reader *reader, const char *value, int is_named,
		       struct error *error)
{
	char key[FOLDED_WORD_SIZE];
	const char *name =
		is_named ? fold_word(reader->line->key, key) + strlen(SWITCH_PREFIX) : "main";
	int id;

	if (switch_set_find(&wired(reader)->switches, name) >= 0)
		return invalid(error, "this switch is given already; keep one");
	id = switch_set_add(&wired(reader)->switches, name, error);
	if (id < 0)
		return id;
	reader->section->switch_lines[id] = reader->line->number;
	return read_contact(reader, value, &wired(reader)->contacts[id], error);
}
