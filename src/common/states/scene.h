/* SPDX-License-Identifier: MIT */
#pragma once

#include "face/artwork.h"
#include "states/rows.h"

/*
 * What one panel shows of a state that has a live face: a list of items, which is one for each cell
 * or else one for the whole panel. An update copies what has changed out of the chart and the
 * values. The drawing that follows needs neither, and so may be on another thread.
 */

struct item {
	struct rect box; /* empty if there is no room for it */
	/* What the last drawing made, if the item was stale. Whoever shows it takes these two. */
	struct artwork *artwork;
	struct frame *icon; /* or NULL */
	struct trend trend;

	/* The rest is private. */
	struct resolved_face resolved;
	uint64_t digest;
	bool is_stale;
	int label_width;
	int icon_number;
	struct buffer icon_png;
	struct image *fitted_icon; /* for the fit and the size that it has now */
	enum fit fitted_as;
	struct resolved_face *samples; /* until it is laid out */
};

struct scene {
	struct item *items;
	size_t item_count;
	struct grid grid; /* without rows, only its geometry counts */
	bool has_rows;
	struct error value_problem; /* the last that a resolved face had */

	/* The rest is private. */
	bool has_icon_in_frames;
	struct grid_cell *cells;    /* one for each item */
	int sources[GRID_ROWS_MAX]; /* the state's row for each of the grid's */
	enum {
		SCENE_EMPTY,
		SCENE_ARRANGED,
		SCENE_LAID_OUT
	} stage;
};

struct scene_input {
	const struct chart *chart;
	const struct chart_state *state; /* the same for all of a scene's life */
	struct value_reader reader;
	struct value_set touched; /* since the last update */
	/* The past of one of the chart's values. It may be NULL, or return that. */
	const struct trend *(*trend_of)(int value, const void *userdata);
	const void *userdata;
};

/* Returns NULL when out of memory. */
struct scene *scene_new(const struct geometry *geometry);
void scene_free(struct scene *scene);
DEFINE_AUTO(struct scene *, scene_free)

/* Returns 1 if there is anything to draw, 0, or -ENOMEM. */
int scene_update(struct scene *scene, const struct scene_input *input);
/* Draws the stale items. If one fails, @problem says why, and it keeps what it had. */
void scene_draw(struct scene *scene, struct fonts *fonts, struct error *problem);

/* The same for a thread that must not wait. Returns false, and leaves it to scene_draw(), if it
 * would have to lay out the rows or to look for a font. */
bool scene_draw_at_once(struct scene *scene, struct fonts *fonts);

typedef void (*scene_warning_fn)(int row, int cell, int face, const char *message, void *userdata);

/* Tries every face of a state's cells with likely values, and tells what will not be seen. */
int scene_rehearse(const struct chart *chart, const struct chart_state *state,
		   const struct geometry *geometry, struct fonts *fonts, scene_warning_fn warn,
		   void *userdata);
