/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

/* As in Excel. */
#define SHEET_COLUMNS_MAX 16384
#define SHEET_ROWS_MAX 1048576
/* Several times a picture's hex digits. */
#define SHEET_ROW_BYTES_MAX (256 * KIB)

struct sheet_cell {
	unsigned column; /* from 0 */
	unsigned offset; /* into the row's text */
};

/* The cells of a row that hold anything, up to its comment. All zero is an empty row. */
struct sheet_row {
	unsigned number; /* from 1 */
	size_t count;
	bool in_comment;
	struct buffer cells;
	struct buffer text;
};

typedef int (*sheet_row_fn)(const struct sheet_row *row, void *userdata, struct error *error);

void sheet_row_clear(struct sheet_row *row);

/* Empties the row for use as another. */
int sheet_row_begin(struct sheet_row *row, unsigned number, struct error *error);
/* Trims @text. Columns must rise. */
int sheet_row_add(struct sheet_row *row, unsigned column, const char *text, struct error *error);

unsigned sheet_row_column(const struct sheet_row *row, size_t index);
const char *sheet_row_text(const struct sheet_row *row, size_t index);

/* Puts "row 3, cell B3: " before the message. */
void sheet_blame(const struct sheet_row *row, unsigned column, struct error *error);
#define sheet_error(row, column, error, ...)                       \
	(error_format(error, ERROR_INVALID_ARGUMENT, __VA_ARGS__), \
	 sheet_blame(row, column, error), -EINVAL)
