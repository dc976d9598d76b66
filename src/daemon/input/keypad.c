/* SPDX-License-Identifier: MIT */
#include "input/keypad.h"

#include "base/macro.h"

/* @ending is what it is if the switch is no longer down. */
static void report_change(struct keypad *keypad, enum switch_id id, enum gesture ending,
			  uint64_t time_us)
{
	struct key *key = &keypad->keys[id];
	bool down = key->forced || (key->closed && !key->ignored && !key->waiting);

	if (down == key->down)
		return;
	key->down = down;
	key->held = false;
	key->next_gesture_us = clock_add(time_us, keypad->timing.hold_us);
	keypad->report(down ? GESTURE_PRESS : ending, id, time_us, keypad->userdata);
}

static void end_middle_wait(struct keypad *keypad)
{
	struct key *middle = &keypad->keys[SWITCH_MIDDLE];

	middle->waiting = false;
	report_change(keypad, SWITCH_MIDDLE, GESTURE_RELEASE, middle->closed_us);
}

void keypad_contact(struct keypad *keypad, enum switch_id id, bool closed, uint64_t time_us)
{
	struct key *key = &keypad->keys[id], *middle = &keypad->keys[SWITCH_MIDDLE];
	bool neighbour_closed;

	keypad_advance(keypad, time_us);
	/* A tap shorter than the wait is still a press. */
	if (key->waiting && !closed)
		end_middle_wait(keypad);

	key->closed = closed;
	key->closed_us = time_us;
	key->ignored = false;
	key->waiting = closed && id == SWITCH_MIDDLE && keypad->is_rocker;

	neighbour_closed = keypad->keys[SWITCH_TOP].closed || keypad->keys[SWITCH_BOTTOM].closed;
	if (middle->waiting && neighbour_closed) {
		middle->waiting = false;
		middle->ignored = true;
	}
	report_change(keypad, id, GESTURE_RELEASE, time_us);
}

void keypad_found(struct keypad *keypad, enum switch_id id, bool closed, uint64_t time_us)
{
	struct key *key = &keypad->keys[id];

	key->closed = key->ignored = closed;
	key->waiting = false;
	report_change(keypad, id, GESTURE_CANCEL, time_us);
}

void keypad_force(struct keypad *keypad, enum switch_id id, enum gesture gesture, uint64_t time_us)
{
	keypad_advance(keypad, time_us);
	keypad->keys[id].forced = gesture == GESTURE_PRESS;
	report_change(keypad, id, gesture, time_us);
}

void keypad_cancel_all(struct keypad *keypad, uint64_t time_us)
{
	for (int id = 0; id < SWITCH_COUNT; id++) {
		keypad->keys[id].forced = false;
		keypad_found(keypad, id, keypad->keys[id].closed, time_us);
	}
}

uint64_t keypad_deadline(const struct keypad *keypad)
{
	uint64_t deadline_us = NEVER;

	for (int id = 0; id < SWITCH_COUNT; id++) {
		const struct key *key = &keypad->keys[id];

		if (key->waiting)
			deadline_us = MIN(deadline_us, key->closed_us + KEYPAD_MIDDLE_WAIT_US);
		if (key->down)
			deadline_us = MIN(deadline_us, key->next_gesture_us);
	}
	return deadline_us;
}

static void report_hold_or_repeat(struct keypad *keypad, enum switch_id id, uint64_t now_us)
{
	struct key *key = &keypad->keys[id];
	enum gesture gesture = key->held ? GESTURE_REPEAT : GESTURE_HOLD;
	uint64_t due_us = key->next_gesture_us, interval_us = keypad->timing.repeat_us;

	key->held = true;
	key->next_gesture_us = clock_add(due_us, interval_us);
	/* Repeats that were missed are skipped: a burst would overshoot whatever they adjust. */
	if (key->next_gesture_us <= now_us)
		key->next_gesture_us = now_us + interval_us;
	keypad->report(gesture, id, due_us, keypad->userdata);
}

void keypad_advance(struct keypad *keypad, uint64_t now_us)
{
	const struct key *middle = &keypad->keys[SWITCH_MIDDLE];

	if (middle->waiting && now_us >= middle->closed_us + KEYPAD_MIDDLE_WAIT_US)
		end_middle_wait(keypad);
	for (int id = 0; id < SWITCH_COUNT; id++)
		if (keypad->keys[id].down && now_us >= keypad->keys[id].next_gesture_us)
			report_hold_or_repeat(keypad, id, now_us);
}
