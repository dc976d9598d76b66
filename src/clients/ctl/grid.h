/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/json-value.h"
#include "base/panel-set.h"
#include "picture/frame.h"

/* Where some panels lie beside each other. */
struct grid {
	enum grid_kind {
		GRID_LIST,	 /* in their order, and free to wrap */
		GRID_PAD,	 /* all alike, and so as square as their number allows */
		GRID_POSITIONED, /* as the configuration says */
	} kind;
	int rows;
	int columns;
	size_t count;
	struct cell {
		int row; /* both from 0 */
		int column;
	} cells[PANELS_MAX];
};

/* For up to PANELS_MAX of the status's panels. Positions count from the first row and column that
 * these use. A list is one row. */
struct grid grid_of_panels(struct json_object *const *panels, size_t count);
/* A list, row by row. */
struct grid grid_of_columns(size_t count, int columns);

/* Leaves one row or column of each run of empty ones. */
void grid_narrow_gaps(struct grid *grid);

/* Moves each of @tiles to the bottom middle of its cell, and returns the size of the whole. A row
 * or a column is as large as its largest tile. */
struct rect grid_place(const struct grid *grid, struct rect *tiles, int column_gap, int row_gap);
