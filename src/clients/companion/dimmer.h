/* SPDX-License-Identifier: MIT */
#pragma once

#include "bridge/upstream.h"

#define DIMMER_OWN_LEVELS (-1)

/* Gives all panels Companion's brightness. The daemon remembers their own, and goes back to those
 * when asked or when this program ends. Set the first two. */
struct dimmer {
	struct upstream *upstream;
	int level; /* or DIMMER_OWN_LEVELS */
	bool is_stale;
	unsigned unanswered;
};

void dimmer_set(struct dimmer *dimmer, int level);
/* For when a deck or a reload may have brought other panels or levels. */
void dimmer_refresh(struct dimmer *dimmer);
