/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/words.h"
#include "face/grid.h"
#include "states/formula.h"
#include "states/live-face.h"

/* The rows and cells of a state, and the icons that the daemon fits for itself. */

#define CHART_CELL_FACES_MAX 20000 /* in all states together */
#define CHART_ICONS_MAX 1024
#define ICON_SIDE_MAX 128
#define ICON_BYTES_MAX (96 * KIB)

/* A cell's own face, or that of one of its cases. */
struct cell_face {
	struct formula *condition; /* NULL for its own */
	char *words;		/* only what it adds: to the state's face, or to the cell's own */
	struct live_face *live; /* all of that together */
	int icon;		/* from 1, in chart.icons; or 0 */
};

struct chart_cell {
	struct length width;
	struct cell_face *faces; /* its own comes first */
	size_t face_count;
	struct value_set reads;
};

struct chart_row {
	struct length height;
	struct formula *hidden; /* or NULL */
	/* Or NULL. The row comes once for each item, for which list_value then stands. */
	struct formula *list;
	int list_value;
	struct chart_cell *cells;
	size_t cell_count;
};

/* Each adds to the end of state @index, which has its face, whose options are the cells' defaults,
 * and makes that face read what it reads. A formula that is empty is none. */
int chart_add_row(struct chart *chart, int index, struct length height, const char *hidden,
		  const char *list, struct error *error);
int chart_add_cell(struct chart *chart, int index, struct length width, const char *words, int icon,
		   struct error *error);
int chart_add_cell_case(struct chart *chart, int index, const char *condition, const char *words,
			int icon, struct error *error);
/* Returns the number of a new icon, whose PNG the caller fills in. */
int chart_add_icon(struct chart *chart, struct error *error);
void state_free_rows(struct chart_state *state);

/* rows-text.c: their lines in a chart's text. */

void icons_format(const struct chart *chart, struct buffer *out);
void rows_format(const struct chart_state *state, struct buffer *out);
int icon_parse(struct chart *chart, const char *hex, struct error *error);
/* For the lines "fitted", "row", "cell" and "cell-case", which name @state. */
int rows_parse(struct chart *chart, int state, const struct words *words, struct error *error);
