/* SPDX-License-Identifier: MIT */
#pragma once

#include "board/wiring.h"

/* The contacts of a simulated matrix: for each row, a bit for each column that it is closed to. */
struct grid {
	unsigned closed[MATRIX_SIDE_MAX];
};

/* The columns that the rows in @low_rows pull down. */
unsigned grid_low_columns(const struct grid *grid, const struct wiring_matrix *wiring,
			  unsigned low_rows);
