/* SPDX-License-Identifier: MIT */
#include <strings.h>

#include "base/parse.h"
#include "sheet/reading.h"

/*
 * Spreadsheets drop leading zeros, so a cell's width must come from its place in the command. A
 * row that has all its digits is taken as it stands, however they are spread over cells. Any other
 * must have a cell for each byte, or cells that end where fields end.
 */

/* Of the set-up block: the reserved bytes, which follow three fields. */
#define SETUP_RESERVED_DIGIT 10

struct digits {
	const char *text;
	size_t count;
	unsigned column;
};

struct filling {
	const struct sheet_row *row;
	struct kit_command *command;
	struct digits *cells;
	size_t cell_count;
	size_t total; /* of digits, as are the next two */
	size_t wanted;
	size_t filled;
};

/* Without what people add to keep a spreadsheet from seeing a number: '0001 and ="0001". */
static struct digits unwrap(const char *text, unsigned column)
{
	size_t size = strlen(text);

	if (text[0] == '\'' && size > 1)
		return (struct digits){ text + 1, size - 1, column };
	if (size > 3 && strncmp(text, "=\"", 2) == 0 && text[size - 1] == '"')
		return (struct digits){ text + 2, size - 3, column };
	return (struct digits){ text, size, column };
}

/* Without the marks of 0x0001 and of 0001H. */
static struct digits unmark(struct digits cell)
{
	if (cell.count > 2 && strncasecmp(cell.text, "0x", 2) == 0)
		return (struct digits){ cell.text + 2, cell.count - 2, cell.column };
	if (cell.count > 1 && strchr("Hh", cell.text[cell.count - 1]))
		cell.count--;
	return cell;
}

static int add_cell(struct filling *filling, const char *text, unsigned column, struct error *error)
{
	struct digits cell = unmark(unwrap(text, column));

	if (strspn(cell.text, HEX_DIGITS) == cell.count) {
		filling->cells[filling->cell_count++] = cell;
		filling->total += cell.count;
		return 0;
	}
	if (hex_digit_value(text[0]) >= 0 && text[strspn(text, "0123456789.,Ee+-")] == '\0')
		return sheet_error(filling->row, column, error,
				   "the spreadsheet has turned hex digits into the number "
				   "\"%.32s\"; format the cell as text and type them again",
				   text);
	return sheet_error(filling->row, column, error,
			   "\"%.32s\" is not hex digits; a comment starts with \";\"", text);
}

static void put(struct filling *filling, struct digits *cell, size_t width)
{
	for (size_t i = 0; i < width; i++, filling->filled++) {
		uint8_t *byte = &filling->command->data[filling->filled / 2];
		size_t padding = width - cell->count;

		*byte = (filling->filled % 2 ? *byte << 4 : 0) |
			(i < padding ? 0 : hex_digit_value(cell->text[i - padding]));
	}
	cell->count = width;
}

static bool is_at_setup_reserve(const struct filling *filling)
{
	return filling->command->form->operation == KIT_PUT_BLOCK &&
	       filling->filled == SETUP_RESERVED_DIGIT &&
	       kit_command_value(filling->command, 0) == 0;
}

static bool rest_is_bytes(const struct filling *filling, size_t first)
{
	if (2 * (filling->cell_count - first) != filling->wanted - filling->filled)
		return false;
	for (size_t i = first; i < filling->cell_count; i++)
		if (filling->cells[i].count > 2)
			return false;
	return true;
}

static bool rest_is_zero(const struct filling *filling, size_t first)
{
	for (size_t i = first; i < filling->cell_count; i++)
		if (strspn(filling->cells[i].text, "0") < filling->cells[i].count)
			return false;
	return true;
}

/* The digits that a cell of @count stands for at this place, or 0 if it does not fit. */
static size_t width_by_fields(const struct filling *filling, size_t count)
{
	size_t end = 0, start = filling->filled;
	bool is_first = true;

	for (const char *field = filling->command->form->fields; *field; field++) {
		end += 2 * kit_field_size(*field);
		if (end <= start)
			continue;
		if (start + count <= end)
			return is_first || start + count == end ? end - start : 0;
		is_first = false;
	}
	/* A picture's digits have no fields to be padded to. */
	return start + count <= filling->wanted ? count : 0;
}

static int report_shortfall(const struct filling *filling, struct error *error)
{
	unsigned column = 1;

	for (size_t i = 0; i < filling->cell_count; i++)
		column += filling->cells[i].column == column;
	return sheet_error(filling->row, column, error,
			   "a value is missing: the row has %zu of the command's %zu hex digits",
			   filling->filled, filling->wanted);
}

static int fill(struct filling *filling, struct error *error)
{
	bool as_bytes = false;

	for (size_t i = 0; i < filling->cell_count; i++) {
		struct digits *cell = &filling->cells[i];
		size_t width = cell->count;

		if (is_at_setup_reserve(filling) && rest_is_zero(filling, i)) {
			put(filling, &(struct digits){ "" }, filling->wanted - filling->filled);
			return 0;
		}
		if (i == 0 || is_at_setup_reserve(filling))
			as_bytes = rest_is_bytes(filling, i);
		if (filling->total != filling->wanted)
			width = as_bytes ? 2 : width_by_fields(filling, cell->count);
		if (width == 0)
			return sheet_error(filling->row, cell->column, error,
					   filling->filled == filling->wanted
						   ? "\"%.32s\" comes after the command's end"
						   : "\"%.32s\" has too many digits for its field",
					   cell->text);
		put(filling, cell, width);
	}
	return filling->filled < filling->wanted ? report_shortfall(filling, error) : 0;
}

/* After fill(), which leaves each cell's count as it was padded. */
static unsigned column_of_digit(const struct filling *filling, size_t digit)
{
	size_t i = 0;

	for (; i + 1 < filling->cell_count && digit >= filling->cells[i].count; i++)
		digit -= filling->cells[i].count;
	return filling->cells[i].column;
}

int fields_read(const struct sheet_row *row, const char *lead, struct kit_command *command,
		struct error *error)
{
	AUTO_FREE struct digits *cells = calloc(row->count, sizeof(*cells));
	struct filling filling = { row, command, cells, .wanted = 2 * kit_command_size(command) };
	size_t offset = 0;
	int r = 0;

	if (!cells)
		return error_no_memory(error);
	if (*lead)
		r = add_cell(&filling, lead, 0, error);
	for (size_t i = 1; r >= 0 && i < row->count; i++)
		r = add_cell(&filling, sheet_row_text(row, i), sheet_row_column(row, i), error);
	if (r >= 0)
		r = fill(&filling, error);
	if (r < 0)
		return r;
	command->size = filling.wanted / 2;
	r = kit_command_check(command, &offset, error);
	if (r < 0)
		sheet_blame(row, column_of_digit(&filling, 2 * offset), error);
	return r;
}
