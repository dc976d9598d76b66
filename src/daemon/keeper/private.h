/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/queue.h>

#include "keeper/cache.h"
#include "keeper/lease.h"

struct keeper {
	sd_event *loop;
	struct jobs *jobs;
	struct store *store;
	struct store_content content;
	struct findings findings;
	struct buffer kept_values;
	void (*changed)(const struct keeper_change *change, void *userdata);
	void *userdata;

	TAILQ_HEAD(, task) tasks; /* the first is running */
	size_t lease_counts[LEASE_PURPOSE_COUNT];

	struct cache cache;
	struct fetch *fetch; /* that is running */
};

struct task {
	/* Runs off the loop. */
	int (*perform)(struct task *task, struct store *store, struct error *error);
	keeper_done_fn done; /* or NULL */
	void *userdata;
	/* For perform(). */
	keeper_work_fn work;
	struct picture_id picture;
	void *ret;
	void *committer;
	struct transaction *transaction; /* is freed with the task */

	TAILQ_ENTRY(task) entry;
	struct keeper *keeper;
	struct outcome *outcome; /* large, so only the running task has one */
};

/* Queues a copy of @task. Takes its transaction, also when it fails. */
int task_submit(struct keeper *keeper, const struct task *task, struct error *error);

/* Drops what is in memory, or on its way there, of the pictures that have changed. */
void pictures_follow_change(struct keeper *keeper, const struct store_content *changes);
