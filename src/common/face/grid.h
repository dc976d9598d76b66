/* SPDX-License-Identifier: MIT */
#pragma once

#include "face/face.h"

struct fonts;

/* Shares a panel out among rows of cells. The result depends on what the cells may come to show,
 * never on what they show now, so nothing moves when a value changes. */

#define GRID_ROWS_MAX 64
#define ROW_CELLS_MAX 8
#define CELL_FACES_MAX 17 /* its own, and one for each case */
#define LENGTH_TEXT_SIZE 16

/* All zero leaves it to the layout. */
struct length {
	int amount;
	bool is_percent; /* else pixels */
};

int length_parse(const char *text, struct length *ret, struct error *error);
/* Returns @text. */
const char *length_format(struct length length, char text[LENGTH_TEXT_SIZE]);

/* Where a cell has come to lie, on the panel. */
struct grid_place {
	struct rect box;  /* what has its background; empty if there was no room for the cell */
	struct rect area; /* what is drawn in */
	int em;
	enum align align; /* unless its face says otherwise */
	bool is_figures;
	int gauge_width; /* as in a face */
	bool gauge_is_bar;
	bool is_loose; /* nothing shows where it ends and the next cell begins */
};

struct grid_cell {
	struct length width;
	/* Each face that it can have, with a likely text. */
	const struct face *faces[CELL_FACES_MAX];
	int face_count;
	bool has_icon;
	bool is_open; /* nobody knows how long its text will be */

	struct grid_place place;
};

struct grid_row {
	struct length height;
	struct grid_cell *cells; /* at least one */
	int cell_count;
};

struct grid {
	struct geometry geometry;
	struct rgb paper;
	struct grid_row *rows;
	int row_count;
	bool is_list; /* more rows may come at its end */

	struct shift_limit margin;
};

/* Sets the margin and each cell's place. Any thread may call it. Returns 0 or -ENOMEM. */
int grid_lay_out(struct grid *grid, struct fonts *fonts);

/* Readies one of the cell's faces for artwork_new(), with a geometry of the box's size. */
void grid_settle_face(const struct grid_place *place, bool has_icon, struct face *face);
/* Moves the border after a loose cell, if one of the two labels is wider than its area. */
void grid_lend(struct grid_place *left, int left_width, struct grid_place *right, int right_width);
