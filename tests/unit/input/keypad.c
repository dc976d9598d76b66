/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>
#include <stdio.h>

#include "base/macro.h"
#include "input/keypad.h"

#define MS US_PER_MS

static char seen[512];

static void note(enum gesture gesture, enum switch_id id, uint64_t time_us, UNUSED void *userdata)
{
	static const char *const gestures[] = { "press", "release", "hold", "repeat", "cancel" };
	static const char *const ids[] = { "main", "top", "middle", "bottom" };
	size_t used = strlen(seen);

	snprintf(seen + used, sizeof(seen) - used, "%s %s %d|", gestures[gesture], ids[id],
		 (int)(time_us / MS));
}

static struct keypad keypad = { .timing = { 20 * MS, 500 * MS, 100 * MS },
				.report = note,
				.is_rocker = true };

static void run_until(uint64_t time_us)
{
	while (keypad_deadline(&keypad) <= time_us)
		keypad_advance(&keypad, keypad_deadline(&keypad));
}

Test(keypad, a_held_switch_repeats_until_it_is_released)
{
	keypad_contact(&keypad, SWITCH_MAIN, true, 0);
	run_until(750 * MS);
	keypad_contact(&keypad, SWITCH_MAIN, false, 750 * MS);
	cr_assert_str_eq(seen, "press main 0|hold main 500|repeat main 600|repeat main 700|"
			       "release main 750|");
	cr_assert_eq(keypad_deadline(&keypad), NEVER);
}

Test(keypad, the_middle_waits_and_keeps_the_time_of_its_edge)
{
	keypad_contact(&keypad, SWITCH_MIDDLE, true, 10 * MS);
	run_until(39 * MS);
	cr_assert_str_empty(seen);
	run_until(40 * MS);
	cr_assert_str_eq(seen, "press middle 10|");
}

Test(keypad, the_middle_gives_way_to_a_neighbour_in_either_order)
{
	keypad_contact(&keypad, SWITCH_MIDDLE, true, 0);
	keypad_contact(&keypad, SWITCH_TOP, true, 29 * MS);
	keypad_contact(&keypad, SWITCH_TOP, false, 100 * MS);
	keypad_contact(&keypad, SWITCH_MIDDLE, false, 200 * MS);
	keypad_contact(&keypad, SWITCH_BOTTOM, true, 300 * MS);
	keypad_contact(&keypad, SWITCH_MIDDLE, true, 400 * MS);
	run_until(499 * MS);
	cr_assert_str_eq(seen, "press top 29|release top 100|press bottom 300|");
}

Test(keypad, a_very_short_tap_on_the_middle_counts)
{
	keypad_contact(&keypad, SWITCH_MIDDLE, true, 0);
	keypad_contact(&keypad, SWITCH_MIDDLE, false, 22 * MS);
	cr_assert_str_eq(seen, "press middle 0|release middle 22|");
}

Test(keypad, a_switch_found_closed_is_silent_until_its_next_press)
{
	keypad_found(&keypad, SWITCH_MAIN, true, 0);
	keypad_contact(&keypad, SWITCH_MAIN, false, 900 * MS);
	keypad_contact(&keypad, SWITCH_MAIN, true, 950 * MS);
	cr_assert_str_eq(seen, "press main 950|");
}

Test(keypad, a_release_that_no_finger_made_is_a_cancel)
{
	keypad_contact(&keypad, SWITCH_MAIN, true, 0);
	keypad_cancel_all(&keypad, 1 * MS);
	keypad_contact(&keypad, SWITCH_MAIN, false, 2 * MS);
	keypad_contact(&keypad, SWITCH_TOP, true, 3 * MS);
	keypad_found(&keypad, SWITCH_TOP, false, 4 * MS);
	cr_assert_str_eq(seen, "press main 0|cancel main 1|press top 3|cancel top 4|");
}

static void check_order(enum gesture gesture, enum switch_id id, UNUSED uint64_t time_us,
			void *data)
{
	bool *down = data;

	cr_assert_eq(down[id], gesture != GESTURE_PRESS);
	down[id] = gesture != GESTURE_RELEASE && gesture != GESTURE_CANCEL;
}

Test(keypad, whatever_happens_every_press_gets_one_release)
{
	static const enum gesture by_clients[] = { GESTURE_PRESS, GESTURE_RELEASE, GESTURE_CANCEL };
	bool down[SWITCH_COUNT] = { 0 };
	unsigned seed = 7;
	uint64_t now_us = 0;

	keypad.report = check_order;
	keypad.userdata = down;
	for (int i = 0; i < 20000; i++) {
		enum switch_id id = rand_r(&seed) % SWITCH_COUNT;
		int action = rand_r(&seed) % 20;

		now_us +=
			rand_r(&seed) % 2 ? rand_r(&seed) % (30 * MS) : rand_r(&seed) % (700 * MS);
		if (action == 0)
			keypad_cancel_all(&keypad, now_us);
		else if (action < 4)
			keypad_force(&keypad, id, by_clients[rand_r(&seed) % 3], now_us);
		else
			keypad_contact(&keypad, id, !keypad.keys[id].closed, now_us);
	}
	keypad_cancel_all(&keypad, now_us);
	for (int id = 0; id < SWITCH_COUNT; id++)
		cr_assert_not(down[id]);
}
