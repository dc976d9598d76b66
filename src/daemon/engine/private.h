/* SPDX-License-Identifier: MIT */
#pragma once

#include "engine/playback.h"

#define NO_STATE (-1)

/* The states or the pages that lie behind, for the move [back]. The oldest falls off. */
struct trail {
	uint16_t steps[ENGINE_TRAIL_MAX];
	uint8_t depth;
};

_Static_assert(CHART_STATES_MAX <= UINT16_MAX, "a trail holds any state");

/* What a page remembers of a panel. All zero is nothing. */
struct memory {
	bool has_state;
	uint16_t state;
	struct trail trail;
};

/* Where a press was made, which another page may have taken by the time that its rules act. */
struct origin {
	int page;
	struct memory *memory; /* its panel's */
};

struct panel_slot {
	uint64_t id;
	struct playback playback;
	uint64_t stopped_us; /* since when it stands still, while paused or aside */
	uint64_t rested_us;  /* since when its switches have rested; NEVER after a timeout */
	uint64_t recast_us;  /* when its case last changed */
	SLIST_HEAD(, touch) touches;
	/* Where its state is remembered when another page takes it; or NULL. */
	struct memory *memory;
	int announced; /* the state whose .enter has fired and whose .leave has not, or its case */
	int ended_state; /* of which there is a NOTE_END already */
	int block_set;
	unsigned changes;
	struct trail trail;
	char name[CHART_NAME_SIZE];
	bool unsettled; /* its conditions are to be tried */
	bool aside;
	bool unseen;
};

struct engine {
	const struct block_table *blocks;
	struct values *values;
	const struct chart *chart;
	struct cues *cues;
	int chart_panels[CHART_PANELS_MAX];
	int page;
	struct trail page_trail;
	struct memory *memories; /* for each page in turn, one for each of the chart's panels */
	int switch1;
	int switch2;
	bool paused;
	struct value_set setup_due; /* values whose conditions in chart.setup are to be tried */
	bool is_starting;	    /* and so all of those are */
	panel_set moved;	    /* by conditions, since engine_settle() last said so */
	bool overran;		    /* a cycle was stopped, and engine_settle() has yet to say so */

	bool traced;
	struct engine_note *notes;
	size_t note_count;

	int order[PANELS_MAX];
	size_t panel_count;
	struct panel_slot panels[PANELS_MAX];
};

static inline bool is_stopped(const struct engine *engine, const struct panel_slot *slot)
{
	return engine->paused || slot->aside;
}

static inline int named_state(const struct panel_slot *slot)
{
	return slot->playback.type == ENGINE_NAMED ? (int)slot->playback.state : NO_STATE;
}

/* That state, or its case that holds. */
static inline int active_state(const struct engine *engine, const struct panel_slot *slot)
{
	return slot->playback.named ? (int)(slot->playback.named - engine->chart->states)
				    : NO_STATE;
}

/* engine.c */

/* As engine_enter_named(), but leaves the panel's trail alone. */
void engine_place(struct engine *engine, int panel, unsigned state, uint64_t now_us);

/* notes.c. @switch_name may be NULL. */

void note_cue(struct engine *engine, const struct cues *cues, enum cue_stage stage, int action,
	      int panel, const char *state, const char *switch_name);
/* One cue for each action that @cues has for what has happened. Returns how many. */
size_t note_actions(struct engine *engine, const struct cues *cues, enum cue_stage stage, int panel,
		    const char *state, const struct trigger *happened);
void note_end(struct engine *engine, int panel, const char *state);
void note_trace(struct engine *engine, int panel, const char *format, ...) PRINTF_LIKE(3, 4);

/* rules.c */

/* Something that has happened, and the state whose rules say what it means. */
struct firing {
	int panel;
	struct trigger happened;
	const struct chart_state *state; /* NULL if no rule is to act */
	bool only_sets;			 /* and makes no move */
	const char *state_name;
	const struct cues *cues;     /* NULL if no action is to be cued */
	const struct origin *origin; /* NULL unless it is a part of a press */
	const char *cause;	     /* for the trace, which otherwise has only rules that act */
};

/* For one of the chart's states, with the present runner. */
struct firing firing_for(const struct engine *engine, int panel, int state, enum occasion occasion);
void engine_fire(struct engine *engine, const struct firing *firing, uint64_t now_us);

/* moves.c */

struct moving {
	int own; /* the panel whose state has the moves */
	const struct origin *origin;
	bool only_changes; /* leaves out those to where a panel or the board is already */
};

/* Returns the panels that moved. */
panel_set engine_move(struct engine *engine, const struct chart_pairs *moves, struct moving how,
		      uint64_t now_us);
void trail_push(struct trail *trail, int step);
/* Returns -1 if it is empty. */
int trail_pop(struct trail *trail);

/* jumps.c: the moves of attribute blocks. */

bool block_jumps_on(const struct engine *engine, int panel, const struct trigger *happened);
void block_jump(struct engine *engine, int panel, const struct trigger *happened, uint64_t now_us);
void block_foresee(const struct engine *engine, int panel, engine_picture_fn foreseen,
		   void *userdata);

/* pages.c */

void engine_forget_pages(struct engine *engine);
/* As engine_show_page(), but leaves the trail of pages alone. */
void engine_turn_page(struct engine *engine, int page, uint64_t now_us);
bool engine_is_on_page(const struct engine *engine, int panel);
/* Whether another page has taken @panel since the press of the panel @own. If so, @ret is where
 * the page that it had then remembers it, or NULL. */
bool engine_has_left_page(const struct engine *engine, const struct origin *origin, int own,
			  int panel, struct memory **ret);

/* settle.c */

/* Only the rules of entering and leaving. */
void engine_announce(struct engine *engine, uint64_t now_us);
/* The same, and tries the conditions too. */
void engine_go_rounds(struct engine *engine, uint64_t now_us);
/* The .leave of a state that ends together with its panel or its chart, without its moves. */
void engine_see_off(struct engine *engine, int panel, uint64_t now_us);

/* values.c */

/* Takes in the values that have changed: the cases that hold, and the conditions to try. */
void engine_follow_values(struct engine *engine, uint64_t now_us);
/* Cues the actions of each value in @changed. */
void engine_cue_changes(struct engine *engine, struct value_set changed, uint64_t now_us);
void engine_make_sets(struct engine *engine, int panel, const struct chart_rule *rule,
		      uint64_t now_us);

/* touch.c */

/* Ends the panel's presses as if they were cancelled, though their switches stay down. */
void touches_interrupt(struct engine *engine, int panel, uint64_t now_us);
/* The states that took the panel's presses are about to go. */
void touches_outlive(struct engine *engine, int panel, uint64_t now_us);
void touches_forget_runner(struct engine *engine, int panel, const void *runner);
void touches_free(struct engine *engine, int panel);
