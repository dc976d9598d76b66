/* SPDX-License-Identifier: MIT */
#include "sim/grid.h"

unsigned grid_low_columns(const struct grid *grid, const struct wiring_matrix *wiring,
			  unsigned low_rows)
{
	unsigned columns = 0, before;

	/* Without diodes a low column pulls further rows down, and they further columns. */
	do {
		before = columns;
		for (int row = 0; row < wiring->row_count; row++)
			if (low_rows >> row & 1 ||
			    (!wiring->has_diodes && grid->closed[row] & columns))
				columns |= grid->closed[row];
	} while (columns != before);
	return columns;
}
