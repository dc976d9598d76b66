/* SPDX-License-Identifier: MIT */
#include <ctype.h>
#include <strings.h>

#include "base/unicode.h"
#include "sheet/reading.h"

#define SEPARATORS ",;\t|"

struct csv {
	const char *at;
	char separator;
	struct buffer cell;
	struct sheet_row row;
};

static const char *next_line(const char *text)
{
	text = strchrnul(text, '\n');
	return *text ? text + 1 : text;
}

/* Excel's "sep=;", which is not a row. */
static bool take_separator_line(struct csv *csv)
{
	const char *line = csv->at + (*csv->at == '"');

	if (strncasecmp(line, "sep=", 4) != 0 || !line[4] || strchr("\n\"", line[4]))
		return false;
	csv->separator = line[4];
	csv->at = next_line(line);
	return true;
}

/* Comments and titles hold commas and semicolons too, so only what follows a command in the first
 * cell counts, and it counts for more with a digit after it. */
static char guess_separator(const char *text)
{
	size_t votes[sizeof(SEPARATORS) - 1] = { 0 }, best = 0;

	for (; *text; text = next_line(text)) {
		const char *cell = text + strspn(text, " \"");
		const char *end = cell + strcspn(cell, SEPARATORS "\n");
		const char *separator = *end ? strchr(SEPARATORS, *end) : NULL;

		if (!separator || end == cell ||
		    (!kit_is_start(*cell) && strncasecmp(cell, "RAW DATA", 8) != 0))
			continue;
		end += 1 + strspn(end + 1, " \"");
		votes[separator - SEPARATORS] += isxdigit((unsigned char)*end) ? 4 : 1;
	}
	for (size_t i = 1; i < ARRAY_SIZE(votes); i++)
		if (votes[i] > votes[best])
			best = i;
	return SEPARATORS[best];
}

static bool take_quoted(struct csv *csv)
{
	for (;;) {
		const char *quote = strchr(++csv->at, '"');

		if (!quote)
			return false;
		buffer_append(&csv->cell, csv->at, quote - csv->at);
		csv->at = quote + 1;
		if (*csv->at != '"')
			return true;
		buffer_append(&csv->cell, "\"", 1);
	}
}

/* A comment that was typed without quotes. Among semicolons it looks like an empty cell, but for
 * what follows: words, where only digits or a quoted cell could stand. */
static bool is_at_bare_comment(const struct csv *csv)
{
	const char *next = csv->at + 1;

	if (*csv->at != ';')
		return false;
	if (csv->separator != ';')
		return true;
	return *next != '"' && !strchr(";\n", next[strspn(next, HEX_DIGITS " ")]);
}

static int take_cell(struct csv *csv, unsigned column, struct error *error)
{
	const char ends[] = { csv->separator, '\n', '\0' };
	size_t size;

	csv->cell.size = 0;
	if (csv->separator != ' ')
		csv->at += strspn(csv->at, " ");
	if (is_at_bare_comment(csv)) {
		csv->at = strchrnul(csv->at, '\n');
		return 0;
	}
	if (*csv->at == '"' && !take_quoted(csv))
		return sheet_error(&csv->row, column, error, "the quote is never closed");
	size = strcspn(csv->at, ends);
	buffer_append(&csv->cell, csv->at, size);
	buffer_append(&csv->cell, "", 1);
	csv->at += size;
	if (csv->cell.failed)
		return error_no_memory(error);
	return sheet_row_add(&csv->row, column, buffer_text(&csv->cell), error);
}

static int take_row(struct csv *csv, struct error *error)
{
	int r = sheet_row_begin(&csv->row, csv->row.number + 1, error);

	for (unsigned column = 0; r >= 0; column++) {
		r = take_cell(csv, column, error);
		if (*csv->at != csv->separator)
			break;
		csv->at++;
	}
	csv->at = next_line(csv->at);
	return r;
}

int csv_read(const void *bytes, size_t size, sheet_row_fn on_row, void *userdata,
	     struct error *error)
{
	AUTO_BUFFER struct buffer text = { 0 };
	int r = text_file_decode(bytes, size, &text, error);
	struct csv csv = { buffer_text(&text) };

	if (r < 0)
		return r;
	if (!take_separator_line(&csv))
		csv.separator = guess_separator(csv.at);
	while (r >= 0 && *csv.at) {
		r = take_row(&csv, error);
		if (r >= 0 && csv.row.count > 0)
			r = on_row(&csv.row, userdata, error);
	}
	buffer_clear(&csv.cell);
	sheet_row_clear(&csv.row);
	return r;
}
