/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/panel.h"

/* What follows from a gesture, and the presses that clients make. */

int presses_init(struct panel *panel);
void presses_destroy(struct panel *panel);

/* A gesture_fn, for a panel. */
void presses_on_gesture(enum gesture gesture, enum switch_id id, uint64_t time_us, void *userdata);

/* Reads a switch's name, which may be NULL for the panel's usual one. */
int presses_parse_switch(const struct panel *panel, const char *name, enum switch_id *ret,
			 struct error *error);

void presses_forget_session(struct service *service, struct session *session);
/* Answers the requests that still hold a switch of a panel that is no longer the service's. */
void presses_end_requests(struct panel *panel);
