/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/queue.h>

#include "engine/engine.h"
#include "loop/timer.h"
#include "player/player.h"

#define PREFETCH_MAX 128

/* The face of a state that has one. */
struct easel_face {
	const struct chart_state *state; /* NULL if the easel's has none */
	bool is_stale;		 /* it may have changed since it was last sent to be drawn */
	uint64_t digest;	 /* of what was sent */
	uint64_t ticket;	 /* of that drawing */
	struct source *source;	 /* NULL until it is first drawn */
	struct source *backdrop; /* NULL until the state's frame is in memory */
};

/* One panel, and how far its screen is behind the engine. */
struct easel {
	struct player_panel panel;
	int kind;
	int upright_kind; /* of its part; another, if it is mounted on its side */
	bool has_state;	  /* as last reported */
	bool has_stored_brightness;
	bool unseen;

	struct picture_id shown;
	bool behind;   /* it should show another picture than it does, or is promised */
	bool announce; /* and that is a new frame, not the same one written again */
	bool asked;    /* and a client or a finger is the cause, not a timer */
	bool entered;  /* or it is the first of a state */
	bool loading;
	/* The running fetch reads a picture for it. That is shown even if its time has passed, or a
	 * fast loop from a slow disk would show nothing. */
	bool promised;
	bool promise_announces;
	struct picture_id promise;

	struct easel_face face;
};

struct player {
	struct keeper *keeper;
	const struct store_content *content;
	player_news_fn report;
	void *userdata;

	struct engine *engine;
	const struct chart *chart; /* the engine's */
	struct timer timer;
	uint64_t rested_us;
	bool watched;
	struct easel easels[PANELS_MAX];
	int easel_count;
	int switch1;
	int switch2;
	int rocker;

	bool fetching;
	uint64_t fetches_begun;
	struct picture_id prefetch[PREFETCH_MAX];
	size_t prefetch_count;
	TAILQ_HEAD(, waiter) waiters;

	struct values *values;
	bool declaring; /* the values are changing over to another chart */
	int reported_page;
	bool warned_of_cycle;

	struct jobs *jobs;
	struct fonts *fonts;
	uint64_t last_ticket;
	uint64_t drawings_begun;
	uint64_t drawings_done;
	bool warned_of_face;
};

static inline void player_report(const struct player *player, struct player_news news)
{
	player->report(&news, player->userdata);
}

/* easel.c: one panel's pictures. */

/* The stored picture that serves a panel, which need not exist. */
struct picture_id easel_picture(const struct player *player, int panel, enum state_type type,
				unsigned number);
/* The picture that the engine wants on a panel; false if it has no state. */
bool easel_wanted(const struct player *player, int panel, struct picture_id *ret);
/* Shows the picture if it is in memory, and else black. */
void easel_show(struct player *player, int panel, struct picture_id id, bool announce);
void easel_set_loading(struct player *player, int panel, bool loading);
/* The panel needs no picture from the store after all. */
void easel_forget(struct player *player, int panel);
/* Reports the state that the engine has for it. */
void easel_report_state(struct player *player, int panel);
/* A client has put the panel in a state: that is use, and overtakes pictures still being decoded.
 */
void easel_take(struct player *player, int panel);

/* faces.c: faces that are drawn over a state's frames. */

struct value_reader faces_value_reader(struct player *player);
/* Call when the panel has entered or left a state. */
void face_reset(struct player *player, int panel);
void face_clear(struct easel_face *face);
/* Takes a reference to the still, which has the state's present frame. */
void face_set_backdrop(struct player *player, int panel, struct source *still);
/* Has those that are stale and can be seen drawn. */
void faces_run(struct player *player);

/* loader.c: shows what is in memory, and has the rest read. */

void loader_prefetch(struct player *player, struct picture_id id);
void loader_run(struct player *player);
/* Those of player_when_shown() whose time has come. */
void loader_release_waiters(struct player *player);

/* flush.c: passes on what the engine has changed, and sets the timer. @asked: not by a timer. */

void player_flush(struct player *player, bool asked);

/* start.c */

/* Goes over to the chart that the store has. */
void player_take_chart(struct player *player);
void player_on_change(const struct keeper_change *change, void *userdata);
