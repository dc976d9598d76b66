/* SPDX-License-Identifier: MIT */
#pragma once

#include "run/commands.h"
#include "run/mirror.h"

/* Looks the daemon's cues up in a script, and has the commands run and the keys typed. What a
 * gesture means is the daemon's affair; here it is only seen to that what was begun is ended. */
struct actions;

/* A cue that took longer than this to get here is of no use to whoever pressed. */
#define CUE_AGE_MAX_US (2 * US_PER_SECOND)

/* Returns NULL when out of memory. */
struct actions *actions_new(const struct tools *tools, struct commands *commands,
			    const struct mirror *values);
/* After actions_end_presses(). */
void actions_free(struct actions *actions);

/* Takes a reference. A switch that is down goes on with the script that took its press. */
void actions_set_script(struct actions *actions, struct script *script);
/* For every cue, also the one that starts a script. */
void actions_on_cue(struct actions *actions, const struct oledd_event *event);
/* When no more cues will come: lets keys go, and does what is owed. */
void actions_end_presses(struct actions *actions);
