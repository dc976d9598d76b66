/* SPDX-License-Identifier: MIT */
#pragma once

#include "keeper/keeper.h"
#include "values/values.h"

/* Writes the kept values to the store, seldom enough for a knob not to wear a card out. */
struct saver;

#define SAVE_INTERVAL_US (2 * US_PER_SECOND)

/* Restores them first. Returns NULL when out of memory. */
struct saver *saver_new(sd_event *loop, struct keeper *keeper, struct values *values);
/* After jobs_finish(). */
void saver_free(struct saver *saver);

/* Call whenever values may have changed. */
void saver_follow(struct saver *saver);
/* Before jobs_finish(), which then waits for the last of them to be written. */
void saver_finish(struct saver *saver);
