/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/panel-set.h"
#include "engine/cues.h"
#include "states/block.h"
#include "values/values.h"

/*
 * Decides which picture each panel shows, and what each gesture means. It has no clock and does no
 * I/O: each call is given the time, which never goes back. Call engine_advance() first whenever
 * time has passed, and engine_settle() last; then collect what has changed with
 * engine_take_changes() and engine_take_notes(). docs/store.md has the rules.
 */

/* The most steps that one call makes to catch up. Time that is left over is dropped. */
#define ENGINE_STEPS_MAX 4096

/* Of those, the ones that anybody is told of: after a long delay the rest pass in silence. */
#define ENGINE_TOLD_STEPS_MAX 64

/* The most moves that conditions, and entering and leaving, make one after another. */
#define ENGINE_SETTLING_MAX 16
/* How far the move [back] can go. */
#define ENGINE_TRAIL_MAX 16
#define NO_PAGE (-1)

struct engine;

struct engine_panel {
	const char *name;
	enum block_set blocks;
	uint64_t id; /* not 0 if it is to keep its state in engine_set_panels() */
};

struct engine_setup {
	const struct engine_panel *panels;
	size_t panel_count;
	/* What colour blocks mean by switch 1 and 2. Without a switch 1 that is the panel that runs
	 * the block, and moves of a missing switch 2 are left out. */
	int switch1;
	int switch2;
	/* BLOCK_SET_COUNT tables, which may change between calls and must outlive the engine. */
	const struct block_table *blocks;
	struct values *values; /* declared by the chart; they must outlive the engine too */
};

enum state_type {
	ENGINE_NOTHING,
	ENGINE_NAMED,	/* a state of the chart */
	ENGINE_BLOCK,	/* an attribute block */
	ENGINE_PICTURE, /* a picture alone */
};

struct engine_position {
	enum state_type type;
	unsigned state;	       /* an index into the chart, or an address */
	unsigned picture;      /* a picture of the chart, or an address */
	unsigned next_picture; /* of this state, when the frame's time runs out; 0 for none */
	bool aside;
	const struct chart_state *named; /* the state, or its case that holds; else NULL */
};

enum engine_change {
	ENGINE_TIMER = 1 << 0,	 /* the time of a frame ran out */
	ENGINE_ENTERED = 1 << 1, /* it entered a state, perhaps the same one again */
	ENGINE_DRAW = 1 << 2,	 /* a frame began, perhaps with the same picture */
	ENGINE_RECAST = 1 << 3,	 /* another of its state's cases holds */
};

/* What a runner hears, in this order for one press: begin, any owes and acts, and over. */
enum cue_stage {
	CUE_START, /* the cues that it offered last are in use from now on */
	CUE_BEGIN, /* a state that has actions for the switch has taken its press */
	CUE_OWE,   /* this action is due when the press is over, or if the daemon goes first */
	CUE_ACT,
	CUE_OVER,
};

enum note_kind {
	NOTE_CUE,
	NOTE_END, /* a named state has come to its end */
	NOTE_TRACE,
	NOTE_VALUE, /* what a value was when the next cue was given */
};

/* Something to pass on. It has its own copies of names, since a panel or a state may have gone. */
struct engine_note {
	enum note_kind kind;
	char panel[CHART_NAME_SIZE];
	char state[CHART_NAME_SIZE];
	char switch_name[SWITCH_NAME_SIZE];
	const void *runner; /* whom a cue is for */
	enum cue_stage stage;
	int action;
	char text[256];	  /* of a trace, or a value's name */
	char *value_text; /* NULL if it was unset */
	int declared;
};

/* A gesture, and what the engine cannot know of its panel. */
struct engine_gesture {
	enum gesture gesture;
	const char *switch_name;
	int layer;	 /* that shows; above 0 it covers the state */
	bool only_wakes; /* the press found the panel asleep, and is to do no more */
};

/* No panel has a state at first. Returns NULL when out of memory. */
struct engine *engine_new(const struct engine_setup *setup);
void engine_free(struct engine *engine);
DEFINE_AUTO(struct engine *, engine_free)

/* For another set of panels, or another order. */
void engine_set_panels(struct engine *engine, const struct engine_setup *setup, uint64_t now_us);
/* Ends all named states, and dismisses the runner. A switch that is down keeps its runner, and of
 * its cues those for its repeats and its end. @chart may be NULL, and must live until the next;
 * the one before it must live until this returns. */
void engine_set_chart(struct engine *engine, const struct chart *chart, uint64_t now_us);
/* For a chart with the same digest, in which all goes on as it was. */
void engine_swap_chart(struct engine *engine, const struct chart *chart);
/* Takes a reference. @cues may be NULL. A new runner hears of the kept values, and of the states
 * that panels are in. */
void engine_set_cues(struct engine *engine, struct cues *cues, uint64_t now_us);
/* NULL if there is none. */
const void *engine_runner(const struct engine *engine);
/* It has gone, and gets no more cues. */
void engine_forget_runner(struct engine *engine, const void *runner);
/* The panel that chart.panels[@index] names, or NO_PANEL. */
int engine_chart_panel(const struct engine *engine, int index);

/* Puts the page's panels in the states that they last had on it. */
void engine_show_page(struct engine *engine, int page, uint64_t now_us);
/* The one that was shown last, which at first is the chart's first; NO_PAGE if it has none. */
int engine_page(const struct engine *engine);
/* The panels that the page gives a state. */
panel_set engine_page_panels(const struct engine *engine, int page);
/* Does the same for one panel and the present page. Returns false if that does not have it. */
bool engine_join_page(struct engine *engine, int panel, uint64_t now_us);

/* Has the conditions of chart.setup tried again, as for a panel that has started afresh. */
void engine_retry_setup(struct engine *engine);
/* Fires the rules of states that were entered or left, and tries the conditions of those and of
 * the values that have changed. Adds the panels that a condition moved to @moved. Returns false if
 * it had to stop a cycle. */
bool engine_settle(struct engine *engine, uint64_t now_us, panel_set *moved);

void engine_enter_named(struct engine *engine, int panel, unsigned state, uint64_t now_us);
/* Returns false, and changes nothing, if the panel has no block at @address. */
bool engine_enter_block(struct engine *engine, int panel, unsigned address, uint64_t now_us);
void engine_enter_picture(struct engine *engine, int panel, unsigned address, uint64_t now_us);
/* Ends every state, as for a new chart, and has the pages start afresh. */
void engine_leave_all(struct engine *engine, uint64_t now_us);
/* Ends the panel's state. A gesture that it took still ends as it would have. */
void engine_leave(struct engine *engine, int panel);
/* While it is set aside a state stands still and takes no press. Entering any state ends that.
 * Returns false if there is no state, or it is so already. */
bool engine_set_aside(struct engine *engine, int panel, bool aside, uint64_t now_us);
/* The frames of a panel that nobody sees keep time, but are not worth waking for. */
void engine_set_unseen(struct engine *engine, int panel, bool unseen);
/* While paused no timer runs and no switch acts. A pause ends the presses that are under way. */
void engine_set_paused(struct engine *engine, bool paused, uint64_t now_us);
bool engine_is_paused(const struct engine *engine);

/* For each switch, presses must alternate with releases or cancels. */
void engine_gesture(struct engine *engine, int panel, const struct engine_gesture *gesture,
		    uint64_t now_us);

void engine_advance(struct engine *engine, uint64_t now_us);
/* When engine_advance() is next needed; NEVER if nothing runs. */
uint64_t engine_deadline_us(const struct engine *engine);

struct engine_position engine_position(const struct engine *engine, int panel);

typedef void (*engine_picture_fn)(int panel, enum state_type type, unsigned picture,
				  void *userdata);
/* Names the first picture of each state that a trigger of the panel's state could enter. */
void engine_foresee(const struct engine *engine, int panel, engine_picture_fn foreseen,
		    void *userdata);

/* Each enum engine_change that happened to the panel since the last call. */
unsigned engine_take_changes(struct engine *engine, int panel);
/* Whether a cue is among the notes. If so, the values' own news is later than they are. */
bool engine_has_cued(const struct engine *engine);
/* Passes on the notes that have gathered, in order. @tell must not change the engine. */
void engine_take_notes(struct engine *engine,
		       void (*tell)(const struct engine_note *note, void *userdata),
		       void *userdata);
/* Whether there are notes that say why things happen. */
void engine_set_traced(struct engine *engine, bool traced);
/* The panel at @rank in the order in which the kit serves them: switch 1, switch 2, the rest. */
int engine_panel_in_order(const struct engine *engine, size_t rank);
