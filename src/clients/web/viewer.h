/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/clock.h"
#include "web/exchange.h"
#include "web/web.h"

/* A page that stops renewing for this long is taken for gone, and its switches are let go. */
#define HOLD_LEASE_US (4 * US_PER_SECOND)
#define PICTURE_INTERVAL_US (33 * US_PER_MS)
#define VALUES_INTERVAL_US (200 * US_PER_MS)

/* A browser that is looking. Each has a connection to the daemon of its own: so it sets its own
 * pace, nothing runs while nobody looks, and the daemon itself lets go of what it held when it
 * leaves. Its stream has these events, all JSON:
 *
 *   hello    first; the viewer's id and the limits that the page must keep
 *   status   as the daemon gives it, and for each panel of a grid its "cell"
 *   picture  a panel's name and a PNG in base64
 *   values   all of them, by name
 *   pages    the names of the deck's
 *   event    the kind and fields of one of the daemon's
 *   missed   the number of those that were dropped while the browser was behind
 *   away     why there is no daemon; a status ends it */
struct viewer;

/* Answers @exchange with a new viewer's stream. */
int viewer_open(struct web *web, struct exchange *exchange, struct error *error);
/* Lets go of its switches at once. It is freed when its connection has closed. */
void viewer_end(struct viewer *viewer);

int viewer_find(const struct web *web, const char *id, struct viewer **ret, struct error *error);

/* Presses or releases the panel and switch that @exchange names, and answers it later. */
int viewer_move_switch(struct viewer *viewer, struct exchange *exchange, bool down,
		       struct error *error);
void viewer_renew(struct viewer *viewer);
