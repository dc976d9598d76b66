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

static void on_value(const struct value *value, bool is_new, void *userdata)
{
	struct player *player = userdata;

	if (is_new)
		player_report(player, (struct player_news){ PLAYER_VALUE, .value = value });
	if (value->declared < 0 || player->declaring)
		return;
	/* Even the same text again is one more sample of a graph. */
	for (int i = 0; i < player->easel_count; i++) {
		struct easel_face *face = &player->easels[i].face;

		face->is_stale |= face->state && strcasestr(face->state->face, value->name);
	}
	if (is_new)
		engine_note_value(player->engine, value->declared);
	player_catch_up(player);
}

struct player *player_new(sd_event *loop, struct jobs *jobs, struct keeper *keeper,
			  player_news_fn report, void *userdata)
{
	AUTO(player_free) struct player *player = calloc(1, sizeof(*player));

	if (!player)
		return NULL;
	player->keeper = keeper;
	player->content = keeper_content(keeper);
	player->jobs = jobs;
	player->values = values_new(loop, on_value, player);
	player->report = report;
	player->userdata = userdata;
	TAILQ_INIT(&player->waiters);
	player->engine = engine_new(&(struct engine_setup){
		.switch1 = NO_PANEL, .switch2 = NO_PANEL, .blocks = player->content->blocks });
	if (!player->engine || !player->values ||
	    timer_init(&player->timer, loop, on_timer, player) < 0)
		return NULL;
	player_take_chart(player);
	keeper_on_change(keeper, player_on_change, player);
	return TAKE(player);
}

void player_free(struct player *player)
{
	if (!player)
		return;
	timer_destroy(&player->timer);
	for (int i = 0; i < player->easel_count; i++)
		face_clear(&player->easels[i].face);
	fonts_unref(player->fonts);
	values_free(player->values);
	engine_free(player->engine);
	free(player);
}

void player_set_watched(struct player *player, bool watched)
{
	player->watched = watched;
	player_follow(player);
}

void player_gesture(struct player *player, int panel, enum gesture gesture, const char *switch_name)
{
	/* Not the time of the edge, which the engine may have passed already. */
	uint64_t now_us = clock_now_us();

	if (gesture == GESTURE_REPEAT)
		return;
	if (gesture == GESTURE_HOLD)
		engine_hold(player->engine, panel, switch_name, now_us);
	else if (gesture == GESTURE_RELEASE)
		engine_release(player->engine, panel, switch_name, now_us);
	else if (gesture == GESTURE_PRESS &&
		 screen_top_layer(player->easels[panel].panel.screen) == 0)
		engine_press(player->engine, panel, switch_name, now_us);
	else
		engine_cancel(player->engine, panel, switch_name);
	player_flush(player, true);
}

struct values *player_values(struct player *player)
{
	return player->values;
}

const char *player_page(const struct player *player)
{
	int page = engine_page(player->engine);

	return page == NO_PAGE ? "" : player->chart->pages[page].name;
}

const char *player_deck(const struct player *player)
{
	return player->chart ? player->chart->digest : "";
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

	return player->easels[panel].has_state && easel_wanted(player, panel, &id) && !id.in_deck
		       ? id.number
		       : 0;
}
