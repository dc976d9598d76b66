/* SPDX-License-Identifier: MIT */
#include "player/private.h"

/* Few, because a picture that is needed now waits for the fetch before it. */
#define PREFETCHES_AT_ONCE 4

_Static_assert(FETCH_PICTURES_MAX >= PANELS_MAX, "one fetch serves every panel");

struct waiter {
	TAILQ_ENTRY(waiter) entry;
	uint64_t fetch; /* the last that it waits for */
	uint64_t drawing_mark;
	job_fn done;
	void *userdata;
};

static bool must_be_read(struct player *player, struct picture_id id)
{
	return keeper_may_have(player->keeper, id) && !keeper_picture(player->keeper, id);
}

void loader_prefetch(struct player *player, struct picture_id id)
{
	if (player->prefetch_count < PREFETCH_MAX && must_be_read(player, id))
		player->prefetch[player->prefetch_count++] = id;
}

/* Switch 2 is reported after switch 1, so it waits if that one has to. */
static bool must_wait_its_turn(const struct player *player, int panel)
{
	const struct easel *first;

	if (panel != player->switch2 || player->switch1 == NO_PANEL)
		return false;
	first = &player->easels[player->switch1];
	return first->loading && (first->lag != LAG_NONE || first->promised != LAG_NONE);
}

/* A frame that nobody can see, and that another will follow, waits in case it is uncovered. */
static bool is_due(const struct player *player, int panel)
{
	const struct easel *easel = &player->easels[panel];

	if (easel->lag == LAG_NONE)
		return false;
	return !easel->unseen || easel->urge == URGE_ASKED || easel->lag == LAG_STATE ||
	       easel->loading || engine_is_paused(player->engine) ||
	       !engine_position(player->engine, panel).next_picture;
}

static void update_easel(struct player *player, int panel)
{
	struct picture_id id;

	if (!easel_wanted(player, panel, &id))
		easel_forget(player, panel);
	else if (must_be_read(player, id) || must_wait_its_turn(player, panel))
		easel_set_loading(player, panel, true);
	else
		easel_show(player, panel, id, easel_catch_up(&player->easels[panel]));
}

static size_t make_promises(struct player *player, struct picture_id *ret)
{
	size_t count = 0;

	for (int i = 0; i < player->easel_count; i++) {
		struct easel *easel = &player->easels[i];

		if (!is_due(player, i) || !easel_wanted(player, i, &easel->promise))
			continue;
		easel->promised = easel_catch_up(easel);
		ret[count++] = easel->promise;
	}
	return count;
}

static void keep_promises(struct player *player)
{
	for (int rank = 0; rank < player->easel_count; rank++) {
		int panel = engine_panel_in_order(player->engine, rank);
		const struct easel *easel = &player->easels[panel];

		if (easel->promised != LAG_NONE)
			easel_show(player, panel, easel->promise, easel->promised);
	}
}

static size_t take_prefetches(struct player *player, struct picture_id *ret)
{
	size_t taken = 0, count = 0;

	for (; taken < player->prefetch_count && count < PREFETCHES_AT_ONCE; taken++)
		if (must_be_read(player, player->prefetch[taken]))
			ret[count++] = player->prefetch[taken];
	player->prefetch_count -= taken;
	memmove(player->prefetch, player->prefetch + taken,
		player->prefetch_count * sizeof(player->prefetch[0]));
	return count;
}

static bool a_panel_waits(const struct player *player)
{
	for (int i = 0; player->fetching && i < player->easel_count; i++)
		if (player->easels[i].loading)
			return true;
	return false;
}

static bool has_waited_enough(const struct player *player, const struct waiter *waiter)
{
	return (waiter->fetch <= player->fetches_begun - player->fetching ||
		!a_panel_waits(player)) &&
	       player_has_drawn(player, waiter->drawing_mark);
}

void loader_release_waiters(struct player *player)
{
	struct waiter *waiter;

	/* Each may make new requests, and so new waiters: those have more to wait for. */
	while ((waiter = TAILQ_FIRST(&player->waiters)) && has_waited_enough(player, waiter)) {
		TAILQ_REMOVE(&player->waiters, waiter, entry);
		waiter->done(waiter->userdata);
		free(waiter);
	}
}

static void on_fetched(void *userdata)
{
	struct player *player = userdata;

	player->fetching = false;
	keep_promises(player);
	loader_run(player);
	loader_release_waiters(player);
}

void loader_run(struct player *player)
{
	struct picture_id ids[PANELS_MAX];
	size_t count;

	for (int rank = 0; rank < player->easel_count; rank++) {
		int panel = engine_panel_in_order(player->engine, rank);

		if (is_due(player, panel))
			update_easel(player, panel);
	}
	if (player->fetching)
		return;
	count = make_promises(player, ids);
	if (count == 0)
		count = take_prefetches(player, ids);
	if (count == 0)
		return;
	player->fetching = keeper_fetch(player->keeper, ids, count, on_fetched, player);
	player->fetches_begun += player->fetching;
	if (!player->fetching)
		keep_promises(player);
}

bool player_is_loading(const struct player *player, int panel)
{
	return player->easels[panel].loading;
}

bool player_when_shown(struct player *player, job_fn done, void *userdata)
{
	uint64_t mark = player_drawing_mark(player);
	struct waiter *waiter = a_panel_waits(player) || !player_has_drawn(player, mark)
					? malloc(sizeof(*waiter))
					: NULL;

	if (!waiter)
		return false;
	/* What the running fetch does not bring, the next one does. */
	*waiter = (struct waiter){ .fetch = player->fetches_begun + 1,
				   .drawing_mark = mark,
				   .done = done,
				   .userdata = userdata };
	TAILQ_INSERT_TAIL(&player->waiters, waiter, entry);
	return true;
}
