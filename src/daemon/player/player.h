/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/panel-set.h"
#include "engine/engine.h"
#include "face/fonts.h"
#include "keeper/keeper.h"
#include "screen/screen.h"

/* Runs the engine on the store's states, and puts their pictures on layer 0 of the screens. Panels
 * are known by their index. */
struct player;

/*
 * News comes in the order of the kit's main program: the timers of switch 1, switch 2 and then the
 * other panels; then pictures in the same order, each time one is put on a panel, be it the same
 * one again. A frame whose time passed before it could be shown makes no news of its own.
 */
enum player_news_kind {
	PLAYER_TIMER,
	PLAYER_STATE,
	PLAYER_SCREEN, /* it has changed the panel's screen */
	PLAYER_LOADED, /* player_is_loading() has become false */
	/* The rest are about no panel. */
	PLAYER_PAUSE, /* begun or ended */
	PLAYER_DRAWN, /* player_has_drawn() may have become true */
	PLAYER_VALUE,
	PLAYER_PAGE,
	PLAYER_DECK, /* loaded or erased, and yet to do anything */
	PLAYER_NOTE, /* of the engine; it follows the values that were set on the way to it */
};

struct player_news {
	enum player_news_kind kind;
	int panel;
	const char *state; /* a name or a decimal address; "" for none */
	unsigned address;  /* of a stored picture that a new frame brought, or 0 */
	const struct value *value;
	const struct engine_note *note;
	const void *writer; /* of the deck */
};

/* It may ask the player things, but must not tell it any. */
typedef void (*player_news_fn)(const struct player_news *news, void *userdata);

/* Returns NULL when out of memory. */
struct player *player_new(sd_event *loop, struct jobs *jobs, struct keeper *keeper,
			  player_news_fn report, void *userdata);
/* Before jobs_finish(). */
void player_stop(struct player *player);
/* After it. */
void player_free(struct player *player);

struct player_panel {
	const char *name;
	const struct part *part;
	struct screen *screen; /* tells it from any other panel */
	int brightness;	       /* as configured */
};

struct player_setup {
	struct player_panel panels[PANELS_MAX];
	size_t panel_count;
	int switch1; /* the kit's, or NO_PANEL */
	int switch2;
	int rocker;
	struct fonts *fonts;
};

/* Panels that are new enter their start states, with their first pictures read at once: else the
 * test card would flash. Screens that have gone may be freed afterwards. */
void player_set_panels(struct player *player, const struct player_setup *setup);

/* Who has written to the store, and what that client wants if it was a deck. */
struct player_writer {
	const void *who;
	struct cues *cues; /* NULL unless it is the deck's runner */
	bool keeps_states; /* if the deck differs only in its pictures */
};

/* Call for each of the keeper's changes. */
void player_follow_store(struct player *player, const struct keeper_change *change,
			 const struct player_writer *writer);
/* Call whenever anything else has changed a screen. A state ends if its picture was replaced,
 * stands still under a notice on layer 0, and shows no frames while nobody could see them. */
void player_follow(struct player *player);
/* While someone listens to the timers, every frame is played, seen or not. */
void player_set_watched(struct player *player, bool watched);
void player_set_traced(struct player *player, bool traced);
/* Plays what is due, so that the states are those that a press would meet. Returns the time. */
uint64_t player_catch_up(struct player *player);
/* Shows the frames that were left out because nobody could see them, so that they can be drawn on.
 * Returns whether there were any; they may still have to be read. */
bool player_bring_up_to_date(struct player *player, panel_set panels);

/* Catch up first. */
void player_gesture(struct player *player, int panel, const struct engine_gesture *gesture);

/* Makes the runner of @cues that of the deck which is running. */
void player_set_cues(struct player *player, struct cues *cues);
/* NULL if there is none. */
const void *player_runner(const struct player *player);

/* These take effect at once, but a picture may still have to be read. */

/* A state's name or, failing that, an address with a block or a picture. */
int player_goto(struct player *player, panel_set panels, const char *state, struct error *error);
/* Sets @ret_panels to those that the page has. */
int player_show_page(struct player *player, const char *name, panel_set *ret_panels,
		     struct error *error);
/* As the kit's command 2D does: nothing changes if there is no such block. */
void player_assign_block(struct player *player, int panel, unsigned address);
/* The block at @address, or else the picture alone, or else black. */
void player_show_address(struct player *player, int panel, unsigned address);
void player_set_paused(struct player *player, bool paused);
/* As at power-up: lifts the pause, and applies the start states and the stored brightness. The
 * kit's panels lose what clients put on layer 0 even if they have no start state. */
void player_reboot(struct player *player);

int player_set_value(struct player *player, const struct value_order *order, struct error *error);
/* A client has gone: its values go with it, and it is no runner any more. */
void player_forget_client(struct player *player, const void *client);
const struct values *player_values(const struct player *player);
/* NULL without a deck. */
const struct chart *player_chart(const struct player *player);
/* The name of the present page, and the digest of the deck; "" for none. */
const char *player_page(const struct player *player);
const char *player_deck(const struct player *player);
/* Faces are drawn off the loop. A mark stands for all that are due now. */
uint64_t player_drawing_mark(const struct player *player);
bool player_has_drawn(const struct player *player, uint64_t mark);

bool player_is_paused(const struct player *player);
/* Of the stored picture that the panel's state has now; 0 for anything else. */
unsigned player_address(const struct player *player, int panel);
/* Whether the panel lacks a picture that it should have already. */
bool player_is_loading(const struct player *player, int panel);
/* Returns false if no picture is being read or drawn for a panel. Otherwise @done follows when
 * those are on their screens: wait for it before drawing on top, or the picture would cover the
 * drawing. */
bool player_when_shown(struct player *player, job_fn done, void *userdata);
