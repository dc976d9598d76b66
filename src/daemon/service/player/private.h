/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/panel.h"
#include "service/player/cache.h"
#include "service/player/control.h"
#include "service/player/damage.h"

/* Between two wakes for timers, so that the fastest cycle of states leaves the loop mostly idle. */
#define PLAYER_REST_US (4 * US_PER_MS)
#define PREFETCH_MAX 128
/* Opened by "store begin", and by deck loads outside those. */
#define TRANSACTIONS_MAX 8
#define DECK_LOADS_MAX 8

/* How far one panel is behind the engine. */
struct screen {
	uint64_t panel_id;
	int kind;
	int upright_kind; /* of its part; another, if it is mounted on its side */
	bool vacant;	  /* it has no state, and no client has filled it */
	bool behind;	  /* it should show another picture than it does, or is promised */
	bool announce;	  /* and that is a new frame, not the same one written again */
	bool asked;	  /* and a client or a finger is the cause, not a timer */
	/* The running batch reads a picture for it. That is shown even if its time has passed, or a
	 * fast loop from a slow disk would show nothing. */
	bool promised;
	bool promise_announces;
	struct picture_id promise;
	bool holds_sync; /* between panel_begin_load() and panel_end_load() */
	bool stale;	 /* when its state returns, the picture that was kept will not do */
};

struct waiter {
	TAILQ_ENTRY(waiter) entry;
	uint64_t batch; /* the last that it waits for */
	player_done_fn done;
	void *userdata;
};

struct open_transaction {
	const struct session *session; /* NULL in a free place */
	struct transaction *transaction;
};

struct player {
	struct service *service;
	struct store *store;
	struct store_content content;
	uint64_t generation; /* counts the changes to stored pictures */
	struct findings findings;

	struct engine *engine;
	struct timer timer;
	uint64_t rested_us;
	struct screen screens[WIRING_PANELS_MAX];
	size_t screen_count;

	struct cache cache;
	struct batch *batch; /* that is being read */
	uint64_t batches_begun;
	struct picture_id prefetch[PREFETCH_MAX];
	size_t prefetch_count;
	TAILQ_HEAD(, waiter) waiters;

	TAILQ_HEAD(, task) tasks; /* the first is running */
	struct open_transaction transactions[TRANSACTIONS_MAX];
	size_t deck_loads;
};

/* show.c: from the engine's decisions to the panels. */

/* Brings the engine up to the present, before it is told something, and returns the time. */
uint64_t player_catch_up(struct player *player);
/* Passes on what the engine has changed, and sets the timer. @asked: not by a timer. */
void player_flush(struct player *player, bool asked);
/* The stored picture that serves a panel at @address, which need not exist. */
struct picture_id screen_picture_at(const struct player *player, int panel, unsigned address);
/* The picture that the engine wants on a panel; false if it has no state. */
bool screen_wanted(const struct player *player, int panel, struct picture_id *ret);
/* @frame is NULL for black. */
void screen_show(struct player *player, int panel, struct picture_id id, const struct frame *frame,
		 bool announce);
/* The panel needs no picture from the store after all. */
void screen_forget(struct player *player, int panel);
/* Shows what is at hand, and has the rest read. */
void screens_update(struct player *player);

/* loader.c: reading pictures off the loop. */

/* Whether there is anything to read: the deck's pictures are not listed. */
bool loader_may_exist(const struct player *player, struct picture_id id);
void loader_prefetch(struct player *player, struct picture_id id);
/* Unless one is running, begins a batch: for the screens that are behind, or else of prefetches. */
void loader_run(struct player *player);
/* On the loop, for the first picture of a new panel. */
void loader_read_now(struct player *player, struct picture_id id);

/* goto.c */

/* A client has put the panel in a state: that overtakes content that is still being decoded. */
void screen_take(struct player *player, int index);

/* start.c: start states, and what follows a change of the store. */

/* Takes what @changes holds, and leaves the old there. @only: the one picture that was written.
 * @transaction is NULL after a single write. */
void player_take_changes(struct player *player, struct store_content *changes,
			 const struct picture_id *only, const struct transaction *transaction);

/* tasks.c */

void tasks_cancel(struct player *player, const void *userdata);
