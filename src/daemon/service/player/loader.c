/* SPDX-License-Identifier: MIT */
#include <fcntl.h>

#include "service/player/private.h"

/* Few, because a picture that is needed now waits for the batch before it. */
#define PREFETCHES_IN_BATCH 4

struct reading {
	struct picture_id id;
	struct frame *frame;
	int result;
};

/* The job's own, until it is done. */
struct batch {
	struct player *player;
	int content_fd;
	uint64_t generation;
	struct reading readings[WIRING_PANELS_MAX];
	size_t count;
	struct damage_list damage;
};

bool loader_may_exist(const struct player *player, struct picture_id id)
{
	return id.in_deck || store_content_has_picture(&player->content, id.kind, id.number);
}

void loader_prefetch(struct player *player, struct picture_id id)
{
	if (player->prefetch_count < PREFETCH_MAX && loader_may_exist(player, id) &&
	    !cache_find(&player->cache, id))
		player->prefetch[player->prefetch_count++] = id;
}

static struct reading *find_reading(struct batch *batch, struct picture_id id)
{
	for (size_t i = 0; i < batch->count; i++)
		if (picture_id_equal(batch->readings[i].id, id))
			return &batch->readings[i];
	return NULL;
}

static void add_reading(struct batch *batch, struct picture_id id)
{
	if (!find_reading(batch, id) && !cache_find(&batch->player->cache, id))
		batch->readings[batch->count++] = (struct reading){ id };
}

static void read_batch(void *userdata)
{
	struct batch *batch = userdata;

	for (size_t i = 0; i < batch->count; i++) {
		struct reading *reading = &batch->readings[i];

		reading->result =
			store_read_picture(batch->content_fd, reading->id, &reading->frame,
					   damage_list_add, &batch->damage, NULL);
	}
}

static void keep_promise(struct batch *batch, int panel)
{
	struct player *player = batch->player;
	struct screen *screen = &player->screens[panel];
	const struct reading *reading = find_reading(batch, screen->promise);
	const struct frame *frame =
		reading ? reading->frame : cache_find(&player->cache, screen->promise);

	if (!frame && (!reading || reading->result == -ENOENT))
		findings_note_missing(&player->findings, screen->promise);
	screen_show(player, panel, screen->promise, frame, screen->promise_announces);
}

/* Frees @batch. */
static void take_in(struct batch *batch)
{
	struct player *player = batch->player;
	/* If not, the write has already taken back the promises that it spoilt. */
	bool is_current = batch->generation == player->generation;

	if (is_current)
		findings_note_damage(&player->findings, player->store, &batch->damage);
	for (size_t rank = 0; rank < player->screen_count; rank++) {
		int panel = engine_panel_in_order(player->engine, rank);

		if (player->screens[panel].promised)
			keep_promise(batch, panel);
	}
	for (size_t i = 0; i < batch->count; i++) {
		struct reading *reading = &batch->readings[i];

		if (is_current && reading->frame)
			cache_add(&player->cache, reading->id, TAKE(reading->frame));
		frame_free(reading->frame);
	}
	close_and_reset(&batch->content_fd);
	free(batch);
}

static bool someone_waits_for_a_picture(const struct player *player)
{
	for (size_t i = 0; i < player->screen_count; i++)
		if (player->screens[i].holds_sync)
			return true;
	return false;
}

/* Each may make new requests, and so new waiters: those have a later batch. */
static void release_waiters(struct player *player, uint64_t batch)
{
	struct waiter *waiter;

	while ((waiter = TAILQ_FIRST(&player->waiters)) &&
	       (waiter->batch <= batch || !player->batch || !someone_waits_for_a_picture(player))) {
		TAILQ_REMOVE(&player->waiters, waiter, entry);
		if (waiter->done)
			waiter->done(NULL, waiter->userdata);
		free(waiter);
	}
}

static void on_batch_read(void *userdata)
{
	struct batch *batch = userdata;
	struct player *player = batch->player;
	uint64_t number = player->batches_begun;

	player->batch = NULL;
	take_in(batch);
	screens_update(player);
	release_waiters(player, number);
}

static bool make_promises(struct batch *batch)
{
	struct player *player = batch->player;
	bool any = false;

	for (int i = 0; i < (int)player->screen_count; i++) {
		struct screen *screen = &player->screens[i];

		if (!screen->behind || !screen_wanted(player, i, &screen->promise))
			continue;
		screen->promised = any = true;
		screen->promise_announces = screen->announce;
		screen->behind = screen->announce = screen->asked = false;
		if (loader_may_exist(player, screen->promise))
			add_reading(batch, screen->promise);
	}
	return any;
}

static void add_prefetches(struct batch *batch)
{
	struct player *player = batch->player;
	size_t taken = 0;

	while (taken < player->prefetch_count && batch->count < PREFETCHES_IN_BATCH)
		add_reading(batch, player->prefetch[taken++]);
	player->prefetch_count -= taken;
	memmove(player->prefetch, player->prefetch + taken,
		player->prefetch_count * sizeof(player->prefetch[0]));
}

static struct batch *batch_new(struct player *player)
{
	struct batch *batch = calloc(1, sizeof(*batch));

	if (batch) {
		batch->player = player;
		batch->generation = player->generation;
		batch->content_fd = -1;
	}
	return batch;
}

/* Better late for a press, once, than a panel that stays on the wrong picture. */
static void read_on_the_loop(struct batch *batch)
{
	close_and_reset(&batch->content_fd);
	batch->content_fd = batch->player->content.fd;
	read_batch(batch);
	batch->content_fd = -1;
	take_in(batch);
}

void loader_run(struct player *player)
{
	struct batch *batch;

	if (player->batch || (player->prefetch_count == 0 && !someone_waits_for_a_picture(player)))
		return;
	batch = batch_new(player);
	if (!batch)
		return;
	if (!make_promises(batch)) {
		add_prefetches(batch);
		if (batch->count == 0) {
			free(batch);
			return;
		}
	}
	/* Its own, because a commit may close the store's while the job runs. */
	batch->content_fd = fcntl(player->content.fd, F_DUPFD_CLOEXEC, 0);
	if (batch->content_fd < 0 ||
	    job_start(player->service->jobs, read_batch, on_batch_read, batch) < 0) {
		read_on_the_loop(batch);
		return;
	}
	player->batch = batch;
	player->batches_begun++;
}

void loader_read_now(struct player *player, struct picture_id id)
{
	AUTO_FREE struct damage_list *damage = calloc(1, sizeof(*damage));
	struct frame *frame;

	if (!damage || !loader_may_exist(player, id) || cache_find(&player->cache, id))
		return;
	if (store_read_picture(player->content.fd, id, &frame, damage_list_add, damage, NULL) == 0)
		cache_add(&player->cache, id, frame);
	findings_note_damage(&player->findings, player->store, damage);
}

bool player_when_shown(struct player *player, player_done_fn done, void *userdata)
{
	struct waiter *waiter;

	if (!player->batch || !someone_waits_for_a_picture(player))
		return false;
	waiter = malloc(sizeof(*waiter));
	if (!waiter)
		return false;
	/* What the running batch does not bring, the next one does. */
	*waiter = (struct waiter){ .batch = player->batches_begun + 1,
				   .done = done,
				   .userdata = userdata };
	TAILQ_INSERT_TAIL(&player->waiters, waiter, entry);
	return true;
}
