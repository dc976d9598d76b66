/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/queue.h>

#include "loop/timer.h"
#include "player/player.h"
#include "player/saver.h"
#include "screen/mosaic.h"
#include "states/scene.h"
#include "values/wall-clock.h"

#define PREFETCH_MAX 128

/* The face of a state that has one. */
struct easel_face {
	const struct live_face *live; /* NULL if the easel's state has none */
	const struct chart_state *state;
	bool is_stale;		  /* it may have changed since it was last sent to be drawn */
	struct value_set touched; /* since then */
	bool is_small;
	bool starts_afresh;  /* nothing that was drawn before will do */
	uint64_t ticket;     /* of that drawing */
	struct scene *scene; /* NULL before the first drawing, and during each */
	struct tile *tiles;  /* one for each of the scene's items */
	size_t tile_count;
	struct source *source;	 /* NULL until it is first drawn */
	struct source *backdrop; /* NULL until the state's frame is in memory */
};

/* How far a screen is behind the engine. Each includes those before it. */
enum lag {
	LAG_NONE,
	LAG_PICTURE, /* its frame's picture has been written again */
	LAG_FRAME,   /* a new frame has begun, which is news to the kit's host */
	LAG_STATE,   /* the first of a state */
};

/* Why it is. */
enum urge {
	URGE_TIMER, /* nobody is waiting, and a frame that cannot be seen may be left out */
	URGE_ASKED, /* a client, a finger or a condition; a sync waits for it */
};

#define NO_LEVEL (-1)

/*
 * One panel, and how its screen catches up with the engine. A lag ends at once if the picture is in
 * memory. Otherwise the easel is loading, and the next fetch turns its lag into a promise. A
 * promise is kept even if its time has passed, or a fast loop from a slow disk would show nothing.
 */
struct easel {
	struct player_panel panel;
	int kind;
	int upright_kind;	  /* of its part; another, if it is mounted on its side */
	enum state_type reported; /* ENGINE_NOTHING also while its state is set aside */
	int stored_brightness; /* of the deck or the kit's set-up, as last applied; or NO_LEVEL */

	struct picture_id shown;
	enum lag lag;
	enum urge urge;
	bool unseen;
	bool loading;
	enum lag promised; /* the lag that the running fetch makes up for */
	struct picture_id promise;

	struct easel_face face;
};

static inline void easel_fall_behind(struct easel *easel, enum lag lag, enum urge urge)
{
	easel->lag = MAX(easel->lag, lag);
	easel->urge = MAX(easel->urge, urge);
}

/* Returns the lag that it had. */
static inline enum lag easel_catch_up(struct easel *easel)
{
	enum lag lag = easel->lag;

	easel->lag = LAG_NONE;
	easel->urge = URGE_TIMER;
	return lag;
}

struct player {
	sd_event *loop;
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
	struct saver *saver;
	struct value_set brightness_reads;
	struct wall_alarm clock_alarm;
	int clock_period; /* in seconds; 0 without a clock */
	int reported_page;

	struct jobs *jobs;
	struct fonts *fonts;
	uint64_t last_ticket;
	uint64_t drawings_begun;
	uint64_t drawings_done;
	uint64_t may_draw_us; /* on the loop */
	bool brightness_is_stale;
	bool warned_of_cycle;
	bool warned_of_face;
	bool warned_of_value; /* that would not do in a face */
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
/* Shows the picture if it is in memory, and else black. @lag is what it makes up for. */
void easel_show(struct player *player, int panel, struct picture_id id, enum lag lag);
void easel_set_loading(struct player *player, int panel, bool loading);
/* The panel needs no picture from the store after all. */
void easel_forget(struct player *player, int panel);
/* Reports the state that the engine has for it. */
void easel_report_state(struct player *player, int panel);
/* A client has put the panel in a state: that is use, and overtakes pictures still being decoded.
 */
void easel_take(struct player *player, int panel);

/* faces.c: faces that are drawn over a state's frames. */

/* Call when the panel has entered or left a state. */
void face_reset(struct player *player, int panel);
void face_clear(struct easel_face *face);
/* Takes a reference to the still, which has the state's present frame. */
void face_set_backdrop(struct player *player, int panel, struct source *still);
/* Makes those stale whose values have been set. */
void faces_note_values(struct player *player);
/* Has those that are stale and can be seen drawn. */
void faces_run(struct player *player);

/* loader.c: shows what is in memory, and has the rest read. */

void loader_prefetch(struct player *player, struct picture_id id);
void loader_run(struct player *player);
/* Those of player_when_shown() whose time has come. */
void loader_release_waiters(struct player *player);

/* flush.c: between the engine and the screens. */

/* Settles the engine, passes on what has changed, and sets the timer. */
void player_flush(struct player *player, enum urge urge);
void player_pass_on_values(struct player *player);
void player_pass_on_notes(struct player *player);
void player_set_timer(struct player *player);

/* brightness.c */

/* Gives the panel the stored level. Without one, the configured one if @or_configured. */
void brightness_apply(struct player *player, int panel, bool or_configured);
void brightness_take_chart(struct player *player);
/* For the panels whose level follows a value, and has changed. */
void brightness_follow_values(struct player *player);

/* clocks.c */

/* Sets the values that the chart has as clocks, now and from now on. */
void clocks_start(struct player *player);
void clocks_stop(struct player *player);

/* start.c */

bool player_is_kit_panel(const struct player *player, int panel);
/* NULL unless the store has a valid one. */
const struct block *player_setup_block(const struct player *player);
/* Goes over to the chart that the store has. */
void player_take_chart(struct player *player);
