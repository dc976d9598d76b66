/* SPDX-License-Identifier: MIT */
#include "player/private.h"

/* Between two wakes for timers, so that the fastest cycle of states leaves the loop mostly idle. */
#define REST_US (4 * US_PER_MS)

DEFINE_AUTO(struct player *, player_free)

static void on_timer(void *userdata)
{
	struct player *player = userdata;

	player_catch_up(player);
	/* Counted from the end of the work, however long that took. */
	player->rested_us = clock_now_us() + REST_US;
	timer_set(&player->timer, MAX(engine_deadline_us(player->engine), player->rested_us));
}

struct player *player_new(sd_event *loop, struct keeper *keeper, player_news_fn report,
			  void *userdata)
{
	AUTO(player_free) struct player *player = calloc(1, sizeof(*player));

	if (!player)
		return NULL;
	player->keeper = keeper;
	player->content = keeper_content(keeper);
	player->chart = player->content->chart;
	player->report = report;
	player->userdata = userdata;
	TAILQ_INIT(&player->waiters);
	player->engine = engine_new(&(struct engine_setup){
		.switch1 = NO_PANEL, .switch2 = NO_PANEL, .blocks = player->content->blocks });
	if (!player->engine || timer_init(&player->timer, loop, on_timer, player) < 0)
		return NULL;
	engine_set_chart(player->engine, player->chart);
	keeper_on_change(keeper, player_on_change, player);
	return TAKE(player);
}

void player_free(struct player *player)
{
	if (!player)
		return;
	timer_destroy(&player->timer);
	engine_free(player->engine);
	free(player);
}

void player_set_watched(struct player *player, bool watched)
{
	player->watched = watched;
	player_follow(player);
}

void player_gesture(struct player *player, int panel, enum gesture gesture, enum switch_id id)
{
	/* Not the time of the edge, which the engine may have passed already. */
	uint64_t now_us = clock_now_us();

	if (gesture == GESTURE_REPEAT)
		return;
	if (gesture == GESTURE_HOLD)
		engine_hold(player->engine, panel, id, now_us);
	else if (gesture == GESTURE_RELEASE)
		engine_release(player->engine, panel, id, now_us);
	else if (gesture == GESTURE_PRESS &&
		 screen_top_layer(player->seats[panel].panel.screen) == 0)
		engine_press(player->engine, panel, id, now_us);
	else
		engine_cancel(player->engine, panel, id);
	player_flush(player, true);
}

bool player_is_paused(const struct player *player)
{
	return engine_is_paused(player->engine);
}

void player_set_paused(struct player *player, bool paused)
{
	if (paused == player_is_paused(player))
		return;
	engine_set_paused(player->engine, paused, player_catch_up(player));
	player_flush(player, true);
	player_report(player, (struct player_news){ PLAYER_PAUSE });
}

unsigned player_address(const struct player *player, int panel)
{
	struct picture_id id;

	return player->seats[panel].has_state && seat_wanted(player, panel, &id) && !id.in_deck
		       ? id.number
		       : 0;
}
