/* SPDX-License-Identifier: MIT */
#include "ctl/grid.h"

#include "base/macro.h"

/* A pad is at most this many times as wide as it is high, for the sake of a full last row. */
#define PAD_STRETCH_MAX 3

struct grid grid_of_columns(size_t count, int columns)
{
	struct grid grid = { GRID_LIST, .columns = MAX(MIN(columns, (int)count), 1),
			     .count = count };

	grid.rows = ((int)count + grid.columns - 1) / grid.columns;
	for (int i = 0; i < (int)count; i++)
		grid.cells[i] = (struct cell){ i / grid.columns, i % grid.columns };
	return grid;
}

static struct grid grid_of_pad(int count)
{
	int square = (int)ceil(sqrt(count)), full = square;
	struct grid grid;

	while (count % full != 0)
		full++;
	grid = grid_of_columns(count, full <= PAD_STRETCH_MAX * (count / full) ? full : square);
	grid.kind = GRID_PAD;
	return grid;
}

static int read_place(struct json_object *panel, const char *name)
{
	int place = json_int(json_member(panel, "position"), name);

	return CLAMP(place, 1, POSITION_MAX);
}

static struct grid grid_of_positions(struct json_object *const *panels, size_t count)
{
	struct grid grid = { GRID_POSITIONED, .count = count };
	struct cell first = { POSITION_MAX, POSITION_MAX };

	for (size_t i = 0; i < count; i++) {
		struct cell *cell = &grid.cells[i];

		*cell = (struct cell){ read_place(panels[i], "row"),
				       read_place(panels[i], "column") };
		first = (struct cell){ MIN(first.row, cell->row), MIN(first.column, cell->column) };
	}
	for (struct cell *cell = grid.cells; cell < grid.cells + count; cell++) {
		*cell = (struct cell){ cell->row - first.row, cell->column - first.column };
		grid.rows = MAX(grid.rows, cell->row + 1);
		grid.columns = MAX(grid.columns, cell->column + 1);
	}
	return grid;
}

struct grid grid_of_panels(struct json_object *const *panels, size_t count)
{
	bool is_pad = count >= 4;

	if (count > 0 && json_member(panels[0], "position"))
		return grid_of_positions(panels, count);
	for (size_t i = 1; i < count; i++)
		is_pad &= json_int(panels[i], "width") == json_int(panels[0], "width") &&
			  json_int(panels[i], "height") == json_int(panels[0], "height");
	return is_pad ? grid_of_pad((int)count) : grid_of_columns(count, (int)count);
}

/* Gives each of @count rows or columns its new number, and returns how many are left. */
static int renumber(const bool *used, int count, int *ret_numbers)
{
	int next = 0;

	for (int i = 0; i < count; i++) {
		ret_numbers[i] = next;
		next += used[i] || (i > 0 && used[i - 1]);
	}
	return next;
}

void grid_narrow_gaps(struct grid *grid)
{
	bool used_rows[POSITION_MAX] = { 0 }, used_columns[POSITION_MAX] = { 0 };
	int rows[POSITION_MAX] = { 0 }, columns[POSITION_MAX] = { 0 };

	for (const struct cell *cell = grid->cells; cell < grid->cells + grid->count; cell++)
		used_rows[cell->row] = used_columns[cell->column] = true;
	grid->rows = renumber(used_rows, grid->rows, rows);
	grid->columns = renumber(used_columns, grid->columns, columns);
	for (struct cell *cell = grid->cells; cell < grid->cells + grid->count; cell++)
		*cell = (struct cell){ rows[cell->row], columns[cell->column] };
}

/* Returns the whole length. An empty row or column must show even where there is no gap. */
static int line_up(const int *lengths, int count, int gap, int *ret_starts)
{
	int end = -gap;

	for (int i = 0; i < count; i++) {
		ret_starts[i] = end + gap;
		end = ret_starts[i] + MAX(lengths[i], 1);
	}
	return MAX(end, 0);
}

struct rect grid_place(const struct grid *grid, struct rect *tiles, int column_gap, int row_gap)
{
	int widths[POSITION_MAX] = { 0 }, heights[POSITION_MAX] = { 0 };
	int lefts[POSITION_MAX] = { 0 }, tops[POSITION_MAX] = { 0 };
	struct rect whole = { 0 };

	for (size_t i = 0; i < grid->count; i++) {
		struct cell cell = grid->cells[i];

		widths[cell.column] = MAX(widths[cell.column], tiles[i].width);
		heights[cell.row] = MAX(heights[cell.row], tiles[i].height);
	}
	whole.width = line_up(widths, grid->columns, column_gap, lefts);
	whole.height = line_up(heights, grid->rows, row_gap, tops);
	for (size_t i = 0; i < grid->count; i++) {
		struct cell cell = grid->cells[i];

		tiles[i].x = lefts[cell.column] + (widths[cell.column] - tiles[i].width) / 2;
		tiles[i].y = tops[cell.row] + heights[cell.row] - tiles[i].height;
	}
	return whole;
}
