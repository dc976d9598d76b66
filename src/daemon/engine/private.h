/* SPDX-License-Identifier: MIT */
#pragma once

#include "engine/playback.h"

/* A press of the main switch, while it waits to see if it is a hold. */
struct waiting_press {
	const struct chart_state *state; /* that took it; NULL if there is none */
	int page;
	int *memory; /* its panel's, at that time */
};

struct panel_slot {
	uint64_t id;
	char name[CHART_NAME_SIZE];
	struct playback playback;
	uint64_t stopped_us; /* since when it stands still, while paused or aside */
	struct waiting_press press;
	/* Where its state is remembered when another page takes it; or NULL. */
	int *memory;
	int block_set;
	unsigned changes;
	unsigned ended_state;
	bool unsettled; /* its conditions are to be tried */
	bool aside;
	bool unseen;
};

struct engine {
	const struct block_table *blocks;
	const struct chart *chart;
	int chart_panels[CHART_PANELS_MAX];
	int page;
	/* For each page in turn, a state for each of the chart's panels; -1 for the page's own. */
	int *memories;
	int switch1;
	int switch2;
	bool paused;
	int order[PANELS_MAX];
	size_t panel_count;
	struct panel_slot panels[PANELS_MAX];
};

static inline bool is_stopped(const struct engine *engine, const struct panel_slot *slot)
{
	return engine->paused || slot->aside;
}

void engine_forget_pages(struct engine *engine);
/* If another page has taken @panel since @press of the panel @own, only the page that it had then
 * learns of the move to @state. Returns whether that is so. */
bool engine_move_on_page_left(struct engine *engine, const struct waiting_press *press, int own,
			      int panel, unsigned state);
/* With @only_changes, leaves out those to where a panel or the board is already. @press is NULL
 * unless they end one that waited. Returns the panels that moved. */
panel_set engine_move(struct engine *engine, int own, const struct chart_pairs *moves,
		      bool only_changes, const struct waiting_press *press, uint64_t now_us);
/* Makes the moves that the panel's state has for @trigger. */
void engine_fire(struct engine *engine, int panel, enum trigger trigger, uint64_t now_us);
bool engine_has_moves(const struct engine *engine, int panel, enum trigger trigger);
