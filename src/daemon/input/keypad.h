/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/clock.h"
#include "parts/part.h"

/* A press between two of a rocker's switches closes both, and the middle one must be ignored. */
#define KEYPAD_MIDDLE_WAIT_US (30 * US_PER_MS)

struct key_timing {
	uint64_t debounce_us;
	uint64_t hold_us;   /* from the press; NEVER for neither hold nor repeat */
	uint64_t repeat_us; /* from the hold, and between repeats; or NEVER */
};

typedef void (*gesture_fn)(enum gesture gesture, enum switch_id id, uint64_t time_us,
			   void *userdata);

struct key {
	bool closed;
	bool ignored; /* until it opens */
	bool waiting; /* for a neighbour, since closed_us */
	bool forced;
	bool down; /* as last reported */
	bool held;
	uint64_t closed_us;
	uint64_t next_gesture_us;
};

/* Turns one panel's debounced contacts into gestures, given the time. For each switch, presses
 * alternate with releases or cancels. Set the first four fields and leave the rest zero. */
struct keypad {
	struct key_timing timing;
	gesture_fn report;
	void *userdata;
	bool is_rocker; /* its middle switch waits for the two beside it */
	struct key keys[SWITCH_COUNT];
};

void keypad_contact(struct keypad *keypad, enum switch_id id, bool closed, uint64_t time_us);
/* The level of a contact that was not being watched. Closed is no press, and open is a cancel. */
void keypad_found(struct keypad *keypad, enum switch_id id, bool closed, uint64_t time_us);
/* A press, release or cancel by a client, which never waits for a neighbour. */
void keypad_force(struct keypad *keypad, enum switch_id id, enum gesture gesture, uint64_t time_us);
void keypad_cancel_all(struct keypad *keypad, uint64_t time_us);

uint64_t keypad_deadline(const struct keypad *keypad);
void keypad_advance(struct keypad *keypad, uint64_t now_us);
