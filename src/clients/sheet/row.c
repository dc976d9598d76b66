/* SPDX-License-Identifier: MIT */
#include "sheet/row.h"

#include <string.h>

void sheet_row_clear(struct sheet_row *row)
{
	buffer_clear(&row->cells);
	buffer_clear(&row->text);
}

int sheet_row_begin(struct sheet_row *row, unsigned number, struct error *error)
{
	if (number > SHEET_ROWS_MAX)
		return error_set(error, ERROR_TOO_LARGE, "a sheet has at most %d rows",
				 SHEET_ROWS_MAX);
	row->number = number;
	row->count = row->cells.size = row->text.size = 0;
	row->in_comment = false;
	return 0;
}

/* The size of the blank at one end of @text, or 0. Pasted text brings the last three: the no-break
 * space, the zero-width space and a stray byte-order mark. */
static size_t blank_size(const char *text, size_t size, bool at_end)
{
	static const char *const blanks[] = {
		" ", "\t", "\n", "\r", "\xC2\xA0", "\xE2\x80\x8B", "\xEF\xBB\xBF",
	};

	for (size_t i = 0; i < ARRAY_SIZE(blanks); i++) {
		size_t length = strlen(blanks[i]);

		if (length <= size &&
		    memcmp(at_end ? text + size - length : text, blanks[i], length) == 0)
			return length;
	}
	return 0;
}

int sheet_row_add(struct sheet_row *row, unsigned column, const char *text, struct error *error)
{
	struct sheet_cell cell = { column, row->text.size };
	size_t size = strlen(text), blank;

	if (column >= SHEET_COLUMNS_MAX || row->text.size + size > SHEET_ROW_BYTES_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "row %u has more than %d columns or %zu KiB", row->number,
				 SHEET_COLUMNS_MAX, SHEET_ROW_BYTES_MAX / KIB);
	for (; (blank = blank_size(text, size, false)) > 0; size -= blank)
		text += blank;
	while ((blank = blank_size(text, size, true)) > 0)
		size -= blank;

	row->in_comment |= size > 0 && text[0] == ';';
	if (size == 0 || row->in_comment)
		return 0;
	if (row->count > 0 && column <= sheet_row_column(row, row->count - 1))
		return sheet_error(row, column, error, "the file has this cell out of order");

	buffer_append(&row->cells, &cell, sizeof(cell));
	buffer_append(&row->text, text, size);
	buffer_append(&row->text, "", 1);
	if (row->cells.failed || row->text.failed)
		return error_no_memory(error);
	row->count++;
	return 0;
}

static struct sheet_cell cell_at(const struct sheet_row *row, size_t index)
{
	struct sheet_cell cell;

	memcpy(&cell, row->cells.data + index * sizeof(cell), sizeof(cell));
	return cell;
}

unsigned sheet_row_column(const struct sheet_row *row, size_t index)
{
	return cell_at(row, index).column;
}

const char *sheet_row_text(const struct sheet_row *row, size_t index)
{
	return buffer_text(&row->text) + cell_at(row, index).offset;
}

void sheet_blame(const struct sheet_row *row, unsigned column, struct error *error)
{
	char letters[8] = "", *first = letters + sizeof(letters) - 1;

	for (unsigned rest = column + 1; rest > 0; rest = (rest - 1) / 26)
		*--first = 'A' + (rest - 1) % 26;
	error_prefix(error, "row %u, cell %s%u", row->number, first, row->number);
}
