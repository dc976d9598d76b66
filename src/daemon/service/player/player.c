/* SPDX-License-Identifier: MIT */
#include "base/log.h"
#include "service/player/private.h"

DEFINE_AUTO(struct player *, player_free)

static void on_timer(void *userdata)
{
	struct player *player = userdata;

	engine_advance(player->engine, clock_now_us());
	player_flush(player, false);
	/* Counted from the end of the work, however long that took. */
	player->rested_us = clock_now_us() + PLAYER_REST_US;
	timer_set(&player->timer, MAX(engine_deadline_us(player->engine), player->rested_us));
}

static int read_store(struct player *player, struct error *error)
{
	AUTO_FREE struct damage_list *damage = calloc(1, sizeof(*damage));
	struct error refusal;

	if (!damage)
		return error_no_memory(error);
	store_read_changes(player->store, &player->content, damage_list_add, damage);
	findings_note_damage(&player->findings, player->store, damage);
	if (store_check_writable(player->store, &refusal) < 0)
		log_warning("%s; nothing can be stored", refusal.message);
	return 0;
}

int player_new(struct service *service, const char *store_path, struct player **ret,
	       struct error *error)
{
	AUTO(player_free) struct player *player = calloc(1, sizeof(*player));
	int r;

	if (!player)
		return error_no_memory(error);
	player->service = service;
	TAILQ_INIT(&player->waiters);
	TAILQ_INIT(&player->tasks);
	r = store_open(store_path, &player->store, error);
	if (r == 0)
		r = read_store(player, error);
	if (r < 0)
		return r;
	player->engine = engine_new(&(struct engine_setup){
		.switch1 = NO_PANEL, .switch2 = NO_PANEL, .blocks = player->content.blocks });
	if (!player->engine || timer_init(&player->timer, service->loop, on_timer, player) < 0)
		return error_no_memory(error);
	engine_set_chart(player->engine, player->content.chart);
	*ret = TAKE(player);
	return 0;
}

void player_free(struct player *player)
{
	if (!player)
		return;
	for (size_t i = 0; i < TRANSACTIONS_MAX; i++)
		transaction_free(player->transactions[i].transaction);
	cache_drop_all(&player->cache, true);
	cache_drop_all(&player->cache, false);
	timer_destroy(&player->timer);
	engine_free(player->engine);
	store_content_clear(&player->content);
	store_close(player->store);
	free(player);
}

void player_gesture(struct player *player, struct panel *panel, enum gesture gesture,
		    enum switch_id id, UNUSED uint64_t time_us)
{
	uint64_t now_us;

	/* The releases that a stop makes are no one's short press. */
	if (gesture == GESTURE_REPEAT || player->service->stopping)
		return;
	/* Not the time of the edge, which the engine may have passed already. */
	now_us = player_catch_up(player);
	if (gesture == GESTURE_PRESS)
		engine_press(player->engine, panel->index, id, now_us);
	else if (gesture == GESTURE_HOLD)
		engine_hold(player->engine, panel->index, id, now_us);
	else
		engine_release(player->engine, panel->index, id, now_us);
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
	service_emit(player->service, (struct event){ EVENT_PAUSE_CHANGED });
}

unsigned player_displayed_address(const struct player *player, const struct panel *panel)
{
	struct picture_id id;

	return screen_wanted(player, panel->index, &id) && !id.in_deck ? id.number : 0;
}

const struct store_content *player_content(const struct player *player)
{
	return &player->content;
}

void player_cancel(struct player *player, const void *userdata)
{
	struct waiter *waiter;

	TAILQ_FOREACH(waiter, &player->waiters, entry)
		if (waiter->userdata == userdata)
			waiter->done = NULL;
	tasks_cancel(player, userdata);
}
