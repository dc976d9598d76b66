/* SPDX-License-Identifier: MIT */
#pragma once

#include "companion/layout.h"

/*
 * Companion keeps a button down until it hears the release, even from one connection to the next,
 * and it drops releases while it is locked. This keeps account of those that it has yet to hear.
 * Places are counted and not panels, so the account outlasts a layout. Start all zero.
 */
struct releases {
	struct place {
		enum {
			PLACE_UP,
			PLACE_DOWN,
			PLACE_OWED
		} state;
		bool met_lock;
		bool met_disconnection;	 /* a surface may be added locked, with no sign of that */
		uint64_t release_number; /* among the KEY-PRESS lines of this connection */
	} places[POSITION_MAX * POSITION_MAX];
	uint64_t sent;
	uint64_t answered;
};

/* The caller sends a press. */
void releases_note_press(struct releases *releases, const struct key *key);
/* The finger has gone. Nothing is owed for a press that was not sent. */
void releases_note_lift(struct releases *releases, const struct key *key);
/* Whether one is owed, which the caller must then send. */
bool releases_take(struct releases *releases, const struct key *key);

/* Companion has answered a KEY-PRESS, which it does in order. */
void releases_note_answer(struct releases *releases);
/* The surface has been locked or unlocked: not every server says which. */
void releases_note_lock_change(struct releases *releases);
/* Companion has drawn the button as pressed. Before 4.3 that is the only sign of an unlock. */
void releases_note_shown_down(struct releases *releases, const struct key *key);
void releases_note_disconnection(struct releases *releases);
