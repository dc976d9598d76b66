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
	player_set_timer(player);
}

struct player *player_new(sd_event *loop, struct jobs *jobs, struct keeper *keeper,
			  player_news_fn report, void *userdata)
{
	AUTO(player_free) struct player *player = calloc(1, sizeof(*player));

	if (!player)
		return NULL;
	player->loop = loop;
	player->keeper = keeper;
	player->content = keeper_content(keeper);
	player->jobs = jobs;
	player->values = values_new();
	player->report = report;
	player->userdata = userdata;
	TAILQ_INIT(&player->waiters);
	player->engine = engine_new(&(struct engine_setup){ .switch1 = NO_PANEL,
							    .switch2 = NO_PANEL,
							    .blocks = player->content->blocks,
							    .values = player->values });
	player->saver = player->values ? saver_new(loop, keeper, player->values) : NULL;
	if (!player->engine || !player->saver ||
	    timer_init(&player->timer, loop, on_timer, player) < 0)
		return NULL;
	player_take_chart(player);
	return TAKE(player);
}

void player_stop(struct player *player)
{
	saver_finish(player->saver);
}

void player_free(struct player *player)
{
	if (!player)
		return;
	timer_destroy(&player->timer);
	for (int i = 0; i < player->easel_count; i++)
		face_clear(&player->easels[i].face);
	clocks_stop(player);
	fonts_unref(player->fonts);
	saver_free(player->saver);
	values_free(player->values);
	engine_free(player->engine);
	free(player);
}

void player_set_watched(struct player *player, bool watched)
{
	player->watched = watched;
	player_follow(player);
}

void player_set_traced(struct player *player, bool traced)
{
	engine_set_traced(player->engine, traced);
}

void player_gesture(struct player *player, int panel, const struct engine_gesture *gesture)
{
	/* Not the time of the edge, which the engine may have passed already. */
	engine_gesture(player->engine, panel, gesture, clock_now_us());
	player_flush(player, URGE_ASKED);
}

void player_set_cues(struct player *player, struct cues *cues)
{
	engine_set_cues(player->engine, cues, player_catch_up(player));
	player_pass_on_notes(player);
}

const void *player_runner(const struct player *player)
{
	return engine_runner(player->engine);
}

int player_set_value(struct player *player, const struct value_order *order, struct error *error)
{
	int r = values_set(player->values, order, clock_now_us(), error);

	if (r >= 0)
		player_catch_up(player);
	return r;
}

void player_forget_client(struct player *player, const void *client)
{
	engine_forget_runner(player->engine, client);
	if (values_drop_owner(player->values, client, clock_now_us()))
		player_catch_up(player);
}

const struct values *player_values(const struct player *player)
{
	return player->values;
}

const struct chart *player_chart(const struct player *player)
{
	return player->chart;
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
	player_flush(player, URGE_ASKED);
	player_report(player, (struct player_news){ .kind = PLAYER_PAUSE });
}

unsigned player_address(const struct player *player, int panel)
{
	struct picture_id id;

	return player->easels[panel].reported != ENGINE_NOTHING &&
			       easel_wanted(player, panel, &id) && !id.in_deck
		       ? id.number
		       : 0;
}
