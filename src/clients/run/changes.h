/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Keeps a value's source from undoing a change that is still being carried out. A value is known
 * here as its cues name it: by VALUE_CUE_FORMAT. */
struct changes;

/* Returns NULL when out of memory. */
struct changes *changes_new(void);
void changes_free(struct changes *changes);

/* The daemon has cued the value's actions, at @time_us by its own clock. */
void changes_note_cue(struct changes *changes, const char *cue_name, uint64_t time_us);
/* A command of the value has been added, or with a negative @count has ended. */
void changes_count_command(struct changes *changes, const char *cue_name, int count);

/* Whether a reading of the value @name that began at @begun_us still counts. If so, @ret_since_us
 * is for the request's since=. */
bool changes_admit_reading(const struct changes *changes, const char *name, uint64_t begun_us,
			   uint64_t *ret_since_us);
