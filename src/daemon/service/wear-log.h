/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"
#include "loop/job.h"
#include "wear/wear.h"

/* The wear records in the store's wear/ folder. */
struct wear_log;

/* @error is NULL if all is on the disk. */
typedef void (*wear_saved_fn)(const struct error *error, void *userdata);

/* A simulated panel has records of its own, so that a trial cannot age a real part's. Returns NULL
 * when out of memory. */
struct wear_log *wear_log_new(struct jobs *jobs, const char *store_path, bool simulated);
/* After jobs_finish(). */
void wear_log_free(struct wear_log *log);

/* The record of this part under this name, read from the disk the first time. It stays the log's.
 * Returns NULL when out of memory. */
struct wear *wear_log_get(struct wear_log *log, const char *name, const struct part *part);

/* Whether an hour has passed since the last save. */
bool wear_log_is_due(const struct wear_log *log, uint64_t now_us);
/* Writes, off the loop, @only or else every record that has changed. On success @saved, unless it
 * is NULL, is called in a later turn of the loop. */
int wear_log_save(struct wear_log *log, const struct wear *only, wear_saved_fn saved,
		  void *userdata, struct error *error);
