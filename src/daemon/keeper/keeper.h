/* SPDX-License-Identifier: MIT */
#pragma once

#include "keeper/damage.h"
#include "loop/job.h"

/*
 * The store as the loop uses it. It makes the store's calls one at a time on another thread, knows
 * what is stored, holds the pictures that were used last, and logs damage once.
 */
struct keeper;

/* What a write has changed. The old chart lives for as long as this does. */
struct keeper_change {
	const struct store_content *changes;
	bool is_commit;
	bool erases;
	void *committer; /* the userdata of lease_commit() or keeper_erase(); else NULL */
};

/* Opens the store, and fails only if it belongs to another daemon or a newer version. */
int keeper_new(sd_event *loop, struct jobs *jobs, const char *path, struct keeper **ret,
	       struct error *error);
/* After jobs_finish(), and after every lease has ended. */
void keeper_free(struct keeper *keeper);

/* @changed is called after each write that changed anything, before that write's @done. */
void keeper_on_change(struct keeper *keeper,
		      void (*changed)(const struct keeper_change *change, void *userdata),
		      void *userdata);

/* Only for store_path() and store_check_writable(). */
const struct store *keeper_store(const struct keeper *keeper);
/* It stays at this address, and includes each write whose @done has been called. */
const struct store_content *keeper_content(const struct keeper *keeper);
const struct damage_list *keeper_damage(const struct keeper *keeper);
/* Their lines, as they were at the start. Only once. */
struct buffer keeper_take_kept_values(struct keeper *keeper);

/* Tasks are carried out in order. Each call returns 0 and calls @done in a later turn of the loop,
 * or fails at once and does not. */

/* @error is NULL on success. */
typedef void (*keeper_done_fn)(const struct error *error, void *userdata);
/* Runs off the loop. */
typedef int (*keeper_work_fn)(struct store *store, void *userdata, struct error *error);

/* For any call of the store that begins no transaction. */
int keeper_run(struct keeper *keeper, keeper_work_fn work, keeper_done_fn done, void *userdata,
	       struct error *error);
/* Sets *@ret before @done. */
int keeper_get_picture(struct keeper *keeper, struct picture_id id, struct frame **ret,
		       keeper_done_fn done, void *userdata, struct error *error);
/* Pictures, blocks and the deck; not the kit code. */
int keeper_erase(struct keeper *keeper, keeper_done_fn done, void *userdata, struct error *error);

/* Pictures to show. */

#define FETCH_PICTURES_MAX 64

/* Whether there is anything to read: the deck's pictures are not listed. */
bool keeper_may_have(const struct keeper *keeper, struct picture_id id);
/* NULL unless it is in memory. It lasts until the loop's next turn, or the next fetch. */
const struct frame *keeper_picture(struct keeper *keeper, struct picture_id id);
/* Brings pictures into memory, if they can be read, without waiting for the tasks. Returns true if
 * @done is to follow; until then, only a fetch without @done may be made. That reads at once, as
 * does one that can have no thread. */
bool keeper_fetch(struct keeper *keeper, const struct picture_id *ids, size_t count, job_fn done,
		  void *userdata);
/* Logs, once, that black is shown in its place. */
void keeper_note_missing(struct keeper *keeper, struct picture_id id);
