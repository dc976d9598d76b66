/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-event.h>

#include "board/link.h"
#include "input/keypad.h"
#include "input/matrix.h"

/* One panel's switches on the event loop: lines in, gestures out. A line that cannot be had is
 * tried again, with back-off. */
struct switches;

struct switches_client {
	gesture_fn gesture;
	void (*fault_changed)(void *userdata);
	void *userdata;
};

/* @link, @matrices and @wiring must outlive it. Calls the client only from the loop and the calls
 * below. */
int switches_new(sd_event *loop, struct link *link, struct matrix *const *matrices,
		 const struct wiring_panel *wiring, const struct key_timing *timing,
		 const struct switches_client *client, struct switches **ret);
/* Cancels whatever is down. */
void switches_free(struct switches *switches);

void switches_set_timing(struct switches *switches, const struct key_timing *timing);
/* As keypad_force(). */
void switches_force(struct switches *switches, enum switch_id id, enum gesture gesture);
void switches_cancel_all(struct switches *switches);
bool switches_is_down(const struct switches *switches, enum switch_id id);
/* Why a line is not being watched, or "". */
const char *switches_fault(const struct switches *switches);
