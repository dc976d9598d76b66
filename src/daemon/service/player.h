/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"
#include "input/keypad.h"

/* Runs the engine on the store's states and the service's panels. */
struct player;

struct panel;
struct service;
struct session;

/* Opens the store, and fails only if it belongs to another daemon or a newer version. */
int player_new(struct service *service, const char *store_path, struct player **ret,
	       struct error *error);
/* After jobs_finish(). */
void player_free(struct player *player);

/* The service's panels were made, or changed by a reload: new ones (see panel.id) enter their start
 * states. Called before the board starts, so it reads their first pictures itself: else the test
 * card would flash. Panels that have gone are freed right after this. */
void player_adopt_panels(struct player *player);

/* Called after the gesture's event was emitted. */
void player_gesture(struct player *player, struct panel *panel, enum gesture gesture,
		    enum switch_id id, uint64_t time_us);

/* A client's content takes the panel, which ends its state. Called for every video frame. */
void player_leave(struct player *player, struct panel *panel, bool will_return);
/* Enters the state that was left with @will_return; false if there was none. */
bool player_return(struct player *player, struct panel *panel);

bool player_is_paused(const struct player *player);
/* The client has gone and its last request has ended. */
void player_forget_session(struct player *player, struct session *session);
