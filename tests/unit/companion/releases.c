/* SPDX-License-Identifier: MIT */
#include "companion/releases.h"

#include <criterion/criterion.h>

/* A story of presses (v), lifts (^), answers (a), changes of the lock (L), pictures of a pressed
 * button (P) and disconnections (X). At each 1 a release must be owed, and is sent; at each 0 none
 * may be. */
static void play(const char *story)
{
	const struct key key = { .row = POSITION_MAX - 1, .column = POSITION_MAX - 1 };
	struct releases releases = { 0 };

	for (const char *step = story; *step; step++) {
		if (*step == 'v')
			releases_note_press(&releases, &key);
		else if (*step == '^')
			releases_note_lift(&releases, &key);
		else if (*step == 'a')
			releases_note_answer(&releases);
		else if (*step == 'L')
			releases_note_lock_change(&releases);
		else if (*step == 'P')
			releases_note_shown_down(&releases, &key);
		else if (*step == 'X')
			releases_note_disconnection(&releases);
		else
			cr_assert_eq(releases_take(&releases, &key), *step == '1', "%s at %s",
				     story, step);
	}
}

Test(releases, only_a_press_that_was_sent_earns_one)
{
	play("^0v0^10^0");
}

Test(releases, one_is_owed_until_it_is_answered)
{
	play("va^1aX0");
	play("va^1X1X1aX0");
	play("v^1aX1");
	play("aav^1X1");
}

Test(releases, a_held_key_stays_down_through_a_disconnection)
{
	play("vaX0^1");
	play("vaX^X1");
}

Test(releases, one_that_met_the_lock_is_owed_again_after_it)
{
	play("vaL^1a0L1aL0L0");
	play("va^1La0L1");
	play("vaL^1aX1L1aaL1");
	play("va^1aL0L0");
	play("vaL0L0^1");
	play("vaX^1aL1aL0");
}

Test(releases, one_in_doubt_is_owed_again_if_the_button_is_still_shown_down)
{
	play("vaL^1aP1aP0");
	play("vaLP0^1P0aP1");
	play("vaX^1aP1aP0");
	play("P0va^1aP0");
}
