/* SPDX-License-Identifier: MIT */
/* Reading pictures into memory, off the loop. */
#include <fcntl.h>

#include "keeper/private.h"

struct reading {
	struct picture_id id;
	struct frame *frame;
	int result;
	bool spoilt; /* the loop's alone */
};

struct fetch {
	struct keeper *keeper;
	job_fn done;
	void *userdata;
	struct store_folders folders;
	struct reading readings[FETCH_PICTURES_MAX];
	size_t count;
	struct damage_list damage;
	bool any_spoilt;
};

bool keeper_may_have(const struct keeper *keeper, struct picture_id id)
{
	return id.in_deck || picture_set_has(&keeper->content.pictures, id.kind, id.number);
}

const struct frame *keeper_picture(struct keeper *keeper, struct picture_id id)
{
	return cache_find(&keeper->cache, id);
}

void keeper_note_missing(struct keeper *keeper, struct picture_id id)
{
	findings_note_missing(&keeper->findings, id);
}

static void read_pictures(void *userdata)
{
	struct fetch *fetch = userdata;

	for (size_t i = 0; i < fetch->count; i++) {
		struct reading *reading = &fetch->readings[i];

		reading->result = store_read_picture(fetch->folders, reading->id, &reading->frame,
						     damage_list_add, &fetch->damage, NULL);
	}
}

static void take_in(struct fetch *fetch)
{
	struct keeper *keeper = fetch->keeper;

	if (!fetch->any_spoilt)
		findings_note_damage(&keeper->findings, keeper->store, &fetch->damage);
	for (size_t i = 0; i < fetch->count; i++) {
		struct reading *reading = &fetch->readings[i];

		if (reading->spoilt)
			frame_free(reading->frame);
		else if (reading->frame)
			cache_add(&keeper->cache, reading->id, reading->frame);
		else if (reading->result == -ENOENT)
			keeper_note_missing(keeper, reading->id);
	}
}

static void close_folders(struct store_folders *folders)
{
	close_and_reset(&folders->content_fd);
	close_and_reset(&folders->deck_fd);
}

static void on_read(void *userdata)
{
	AUTO_FREE struct fetch *fetch = userdata;

	fetch->keeper->fetch = NULL;
	close_folders(&fetch->folders);
	take_in(fetch);
	fetch->done(fetch->userdata);
}

/* The job gets descriptors of its own, because a commit may close the keeper's while it runs. */
static bool start(struct fetch *fetch)
{
	struct store_folders own = fetch->keeper->content.folders;

	fetch->folders = (struct store_folders){ fcntl(own.content_fd, F_DUPFD_CLOEXEC, 0),
						 fcntl(own.deck_fd, F_DUPFD_CLOEXEC, 0) };
	if (fetch->folders.content_fd >= 0 && (fetch->folders.deck_fd >= 0 || own.deck_fd < 0) &&
	    job_start(fetch->keeper->jobs, read_pictures, on_read, fetch) == 0)
		return true;
	close_folders(&fetch->folders);
	return false;
}

static bool is_wanted(struct fetch *fetch, struct picture_id id)
{
	for (size_t i = 0; i < fetch->count; i++)
		if (picture_id_equal(fetch->readings[i].id, id))
			return false;
	return keeper_may_have(fetch->keeper, id) && !keeper_picture(fetch->keeper, id);
}

bool keeper_fetch(struct keeper *keeper, const struct picture_id *ids, size_t count, job_fn done,
		  void *userdata)
{
	AUTO_FREE struct fetch *fetch = calloc(1, sizeof(*fetch));

	if (!fetch)
		return false;
	fetch->keeper = keeper;
	fetch->done = done;
	fetch->userdata = userdata;
	for (size_t i = 0; i < count; i++)
		if (is_wanted(fetch, ids[i]))
			fetch->readings[fetch->count++].id = ids[i];
	if (done && fetch->count > 0 && start(fetch)) {
		keeper->fetch = TAKE(fetch);
		return true;
	}
	/* Better late for a press, once, than a panel that stays on the wrong picture. */
	fetch->folders = keeper->content.folders;
	read_pictures(fetch);
	take_in(fetch);
	return false;
}

void pictures_follow_change(struct keeper *keeper, const struct store_content *changes)
{
	struct fetch *fetch = keeper->fetch;

	cache_drop_written(&keeper->cache, changes);
	for (size_t i = 0; fetch && i < fetch->count; i++)
		if (store_changes_spoil(changes, fetch->readings[i].id))
			fetch->readings[i].spoilt = fetch->any_spoilt = true;
}
