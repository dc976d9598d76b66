/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/operation.h"

/* Requests that wait for the glass. */

/* Waits for the request's panels; then calls @then, which may be NULL
 * and does not return REQUEST_PENDING. Returns as run() does. */
int sync_wait(struct request *request, request_fn then, struct error *error);

/* Something has changed that may end a wait. */
void sync_check(struct service *service);
void sync_note_loaded(struct panel *panel);
void sync_note_drawn(struct service *service);
/* The board was replaced, and with it the serial numbers. */
void sync_restart(struct service *service);
