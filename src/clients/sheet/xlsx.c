/* SPDX-License-Identifier: MIT */
#include <stdio.h>

#include "sheet/reading.h"
#include "sheet/sheet.h"
#include "sheet/workbook.h"

/* A spreadsheet keeps 15 digits of a number, and turns the rest into zeros. */
#define EXACT_NUMBER_LIMIT 1e15
#define NUMBER_TEXT_SIZE 32

enum cell_type {
	CELL_NUMBER,
	CELL_SHARED,
	CELL_BOOLEAN,
	CELL_TEXT,
};

struct worksheet {
	struct xml_text text;
	const struct workbook *workbook;
	sheet_row_fn on_row;
	void *userdata;
	struct sheet_row row;
	size_t shared_bytes; /* one string may be used by any number of cells */

	unsigned column;
	enum cell_type type;
	unsigned style;
	bool has_formula;
};

static int open_row(struct worksheet *sheet, const char **attributes, struct error *error)
{
	unsigned number = sheet->row.number + 1;

	xml_number(xml_attribute(attributes, "r"), &number);
	sheet->column = 0;
	return sheet_row_begin(&sheet->row, number, error);
}

static void open_cell(struct worksheet *sheet, const char **attributes)
{
	const char *place = xml_attribute(attributes, "r"), *type = xml_attribute(attributes, "t");
	unsigned column = 0;

	for (; *place >= 'A' && *place <= 'Z' && column <= SHEET_COLUMNS_MAX; place++)
		column = column * 26 + (*place - 'A' + 1);
	if (column > 0)
		sheet->column = column - 1;

	if (!*type || xml_is(type, "n"))
		sheet->type = CELL_NUMBER;
	else if (xml_is(type, "s"))
		sheet->type = CELL_SHARED;
	else
		sheet->type = xml_is(type, "b") ? CELL_BOOLEAN : CELL_TEXT;
	if (!xml_number(xml_attribute(attributes, "s"), &sheet->style))
		sheet->style = 0;
	sheet->has_formula = false;
	sheet->text.out->size = 0;
}

/* As the spreadsheet shows it. Someone who types 01E2 gets 100 in a style with an exponent, and
 * that must not pass for 0100. */
static const char *format_number(const struct worksheet *sheet, const char *value,
				 char text[NUMBER_TEXT_SIZE])
{
	char *end;
	double number = strtod(value, &end);

	if (end == value || *end)
		return value;
	if (workbook_is_scientific(sheet->workbook, sheet->style) || number >= EXACT_NUMBER_LIMIT)
		snprintf(text, NUMBER_TEXT_SIZE, "%.2E", number);
	else
		snprintf(text, NUMBER_TEXT_SIZE, "%.15G", number);
	return text;
}

static int look_up(struct worksheet *sheet, const char **value, struct error *error)
{
	unsigned index;

	*value = xml_number(*value, &index) ? workbook_string(sheet->workbook, index) : NULL;
	if (!*value)
		return sheet_error(&sheet->row, sheet->column, error,
				   "the workbook is damaged: this cell's text is missing");
	sheet->shared_bytes += strlen(*value);
	if (sheet->shared_bytes > SHEET_PART_BYTES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "its cells hold more than %zu MiB",
				 SHEET_PART_BYTES_MAX / MIB);
	return 0;
}

static int close_cell(struct worksheet *sheet, struct error *error)
{
	const char *value = sheet->text.out->size > 0 ? buffer_text(sheet->text.out) : "";
	char number[NUMBER_TEXT_SIZE];
	int r = 0;

	if (!*value && sheet->has_formula && sheet->type == CELL_NUMBER && !sheet->row.in_comment)
		return sheet_error(&sheet->row, sheet->column, error,
				   "the formula has no saved result; "
				   "open the file in a spreadsheet and save it");
	if (*value && sheet->type == CELL_SHARED)
		r = look_up(sheet, &value, error);
	else if (*value && sheet->type == CELL_BOOLEAN)
		value = xml_is(value, "0") ? "FALSE" : "TRUE";
	else if (sheet->type == CELL_NUMBER)
		value = format_number(sheet, value, number);
	return r < 0 ? r : sheet_row_add(&sheet->row, sheet->column++, value, error);
}

static int on_open(const char *name, const char **attributes, void *userdata, struct error *error)
{
	struct worksheet *sheet = userdata;

	xml_text_follow(&sheet->text, name, true);
	sheet->has_formula |= xml_is(name, "f");
	if (xml_is(name, "c"))
		open_cell(sheet, attributes);
	return xml_is(name, "row") ? open_row(sheet, attributes, error) : 0;
}

static int on_close(const char *name, void *userdata, struct error *error)
{
	struct worksheet *sheet = userdata;

	xml_text_follow(&sheet->text, name, false);
	if (xml_is(name, "row") && sheet->row.count > 0)
		return sheet->on_row(&sheet->row, sheet->userdata, error);
	return xml_is(name, "c") ? close_cell(sheet, error) : 0;
}

int xlsx_read(const void *bytes, size_t size, sheet_row_fn on_row, void *userdata,
	      unsigned *ret_sheet_count, struct error *error)
{
	static const struct xml_handler handler = { on_open, on_close, xml_text_add };
	AUTO(zip_discard) zip_t *zip = NULL;
	AUTO_WORKBOOK struct workbook workbook = { 0 };
	AUTO_BUFFER struct buffer value = { 0 };
	struct worksheet sheet = { { &value }, &workbook, on_row, userdata };
	int r = package_open(bytes, size, &zip, error);

	if (r >= 0)
		r = workbook_read(zip, &workbook, error);
	if (r >= 0)
		r = package_parse(zip, workbook.sheet_part, &handler, &sheet, error);
	sheet_row_clear(&sheet.row);
	if (r >= 0)
		*ret_sheet_count = workbook.sheet_count;
	return r;
}
