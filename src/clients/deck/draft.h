/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/index.h"
#include "deck/deck.h"
#include "deck/expand.h"
#include "deck/script.h"
#include "face/face.h"
#include "states/rows.h"

/* A deck on its way from a file to a chart. Each stage notes its problems and goes on. */

/* In a picture's path, this stands for the kind of panel that it is read for. */
#define KIND_PLACEHOLDER "{kind}"
#define LOOPS_UNSET (-1)

struct draft_image {
	char *path;
	unsigned line;
};

enum effect {
	EFFECT_MOVE,
	EFFECT_SET,
	EFFECT_ACTION,
};

/* A line that has a trigger. */
struct draft_trigger {
	struct trigger trigger;
	unsigned line;
	enum effect effect;
};

enum cell_rank {
	OPENS_ROW, /* and its first cell */
	OPENS_CELL,
	OPENS_CASE,
};

/* A line that opens one of those, and what follows it. Any of the texts may be NULL. */
struct draft_cell {
	enum cell_rank rank;
	unsigned line;
	char *text;
	struct draft_image icon;
	struct face face;
	struct buffer face_keys;
	struct length width;
	char *condition;
	struct length height;
	char *hidden;
	char *list;
};

/* The same index as in the chart, which has its name and its moves. */
struct draft_state {
	unsigned line;
	struct draft_image *images;
	size_t image_count;
	char *text;
	unsigned text_line;
	struct face face;
	struct buffer face_keys; /* as words, which tell faces apart */
	bool follows_values;
	unsigned live_paper_line; /* of a key that follows a value and affects pictures */
	bool has_backdrop;	  /* its images are whole frames */
	struct draft_cell *cells;
	size_t cell_count;
	uint64_t *intervals_us;
	size_t interval_count;
	unsigned interval_line;
	int loops;
	struct draft_trigger *triggers;
	size_t trigger_count;

	uint64_t panels; /* of the board, that can show it; without a board, 1 for any */
	bool reachable;	 /* from the start */
	bool is_pattern; /* others are like it, which is reason enough to have it */
};

enum move_place {
	MOVE_IN_START,
	MOVE_IN_PAGE,
	MOVE_ON_TRIGGER,
	MOVE_ON_CONDITION,
};

/* "PANEL:STATE", "STATE" or "PAGE", until all of those are known. */
struct draft_move {
	unsigned line;
	enum move_place place;
	int from; /* the page or the state */
	struct trigger trigger;
	int condition; /* which of the state's */
	int panel;     /* as in a chart */
	char *to;
};

struct draft_problem {
	unsigned line;
	unsigned column;
	size_t order;
	bool is_warning;
	char *message;
};

struct draft {
	char *path;
	char *folder; /* empty, or ending in a slash */
	const struct deck_board *board;
	const struct deck_observer *observer;

	struct expansion expansion;
	struct chart *chart;	    /* the script's */
	struct value_set computed;  /* clocks and formulas */
	struct value_set startable; /* values with a default, choices or a source */
	struct draft_state *states;
	struct index state_names; /* folded */
	struct index page_names;
	struct draft_image *icons; /* the same index as in the chart */
	struct script *script;
	bool names_keyboard_layout;
	unsigned mqtt_line; /* the first of [mqtt] */
	struct draft_move *moves;
	size_t move_count;

	struct draft_problem *problems;
	size_t problem_count;
	struct index said; /* each problem's line and message */
	size_t error_count;
	size_t picture_count;
	bool out_of_memory;
};

void draft_error(struct draft *draft, unsigned line, const char *format, ...) PRINTF_LIKE(3, 4);
void draft_error_at(struct draft *draft, unsigned line, unsigned column, const char *message);
void draft_warning(struct draft *draft, unsigned line, const char *format, ...) PRINTF_LIKE(3, 4);

/* For a message that names another line. A copy of a line has a number of its own: see expand.h. */
unsigned draft_written_line(const struct draft *draft, unsigned line);

/* The stages, in order. Only the first can fail: if the bytes are not text. */
int draft_expand(struct draft *draft, const void *bytes, size_t size, struct error *error);
void draft_parse(struct draft *draft);
void draft_link(struct draft *draft);
/* Gives the chart its frames, and adds their pictures to @bundle unless that is NULL. */
void draft_render(struct draft *draft, struct buffer *bundle);
void draft_graph(const struct draft *draft, struct buffer *out);

/* Adds the rows of a state that has been given its face. */
void draft_link_rows(struct draft *draft, int index);
void draft_free_cells(struct draft_state *state);
/* The number of the chart's icon for this file, which is read with the pictures; 0 after an error.
 */
int draft_use_icon(struct draft *draft, const struct draft_image *image);

/* The last line on which the state has that effect for exactly this trigger; or 0. */
unsigned draft_trigger_line(const struct draft_state *state, const struct trigger *trigger,
			    enum effect effect);

/* The line of any effect that it has for its end; or 0. */
unsigned draft_end_line(const struct draft_state *state);

/* These return -1 if there is none. */
int draft_find_state(struct draft *draft, const char *name);
int draft_find_page(struct draft *draft, const char *name);
int deck_board_find_panel(const struct deck_board *board, const char *name);
