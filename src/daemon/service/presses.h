/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/panel.h"

/* What follows from a gesture, and the presses that clients make. */

int presses_new(struct panel *panel);
void presses_free(struct panel *panel);

/* A gesture_fn, for a panel. */
void presses_on_gesture(enum gesture gesture, enum switch_id id, uint64_t time_us, void *userdata);

/* The deck has been paused or resumed, which the rest of each press that is under way tells of. */
void presses_note_pause(struct panel *panel);

/* Reads a switch's name, which may be NULL for the panel's usual one. */
int presses_parse_switch(const struct panel *panel, const char *name, enum switch_id *ret,
			 struct error *error);

/* Who keeps a switch down: a @holder until it leaves, or a timer, which then calls @done. */
struct finger {
	const void *holder;
	uint64_t duration_us;
	job_fn done;
	void *userdata;
};

/* Fails with ERROR_BUSY if the switch is down already. */
int presses_begin(struct panel *panel, enum switch_id id, const struct finger *finger,
		  struct error *error);
/* Releases a client's press, if there is one. */
void presses_release(struct panel *panel, enum switch_id id);
/* Cancels what @holder holds. */
void presses_drop_holder(struct panel *panel, const void *holder);
/* Calls each @done that is still owed, for a panel that has been detached for good. */
void presses_finish(struct panel *panel);
