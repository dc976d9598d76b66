/* SPDX-License-Identifier: MIT */
#pragma once

#include "bridge/upstream.h"
#include "companion/layout.h"

#define DIMMER_OWN_LEVELS (-1)

/* Gives all panels Companion's brightness, and later their own again. Set the first two. */
struct dimmer {
	struct upstream *upstream;
	int level; /* or DIMMER_OWN_LEVELS */
	bool is_stale;
	unsigned unanswered;

	struct dimmed_panel {
		char name[KEY_NAME_SIZE];
		int own_level; /* the last that somebody else gave it */
		int seen_level;
	} panels[PANELS_MAX];
	size_t count;
};

/* Learns the panels. @status is NULL when the daemon has gone. */
void dimmer_read_status(struct dimmer *dimmer, struct json_object *status);
/* Takes a status event of one panel. */
void dimmer_read_event(struct dimmer *dimmer, const struct oledd_event *event);

void dimmer_set(struct dimmer *dimmer, int level);
/* For when the loop has ended. Blocks, on a connection of its own. */
void dimmer_restore(const struct dimmer *dimmer, const char *socket_path);
