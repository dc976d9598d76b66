/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/queue.h>
#include <systemd/sd-event.h>

#include "board/link.h"

/* While a key is down, the keys are read this often. */
#define MATRIX_SCAN_US 4000

/*
 * A switch matrix on the event loop. While no key is down, every row is low and it waits for an
 * edge on a column. Lines that cannot be had are tried again, with back-off.
 */
struct matrix;

struct matrix_watcher {
	/* A key or the fault has changed. It must not add or remove a watcher. */
	void (*changed)(uint64_t time_us, void *userdata);
	void *userdata;
	LIST_ENTRY(matrix_watcher) entry;
};

/* @wiring and @link must outlive it, and it must outlive its watchers. */
int matrix_new(sd_event *loop, struct link *link, const struct wiring_matrix *wiring,
	       struct matrix **ret);
void matrix_free(struct matrix *matrix);

/* LIST_REMOVE() ends this. */
void matrix_watch(struct matrix *matrix, struct matrix_watcher *watcher);
/* As last read, with any chatter: 0 for closed and 1 for open, like a line. -ENODEV while it is not
 * being read. */
int matrix_level(const struct matrix *matrix, int row, int column);
/* Why it is not being read, or "". */
const char *matrix_fault(const struct matrix *matrix);
