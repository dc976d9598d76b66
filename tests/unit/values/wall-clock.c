/* SPDX-License-Identifier: MIT */
#include "values/wall-clock.h"

#include <criterion/criterion.h>
#include <stdlib.h>

static const char *at(time_t time)
{
	static char text[16];

	wall_clock_format("%H:%M", time, text, sizeof(text));
	return text;
}

Test(wall_clock, follows_summer_time_and_a_change_of_zone)
{
	const time_t spring = 1774746000,
		     autumn = 1792890000; /* 01:00 UTC on the two Sundays of 2026 */

	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", true);
	cr_assert_str_eq(at(spring - 1), "01:59");
	cr_assert_str_eq(at(spring), "03:00");
	cr_assert_str_eq(at(autumn - 1), "02:59");
	cr_assert_str_eq(at(autumn), "02:00");
	setenv("TZ", "NPT-5:45", true);
	cr_assert_str_eq(at(spring), "06:45");
}

Test(wall_clock, ticks_each_second_only_for_a_format_that_shows_them)
{
	cr_assert(wall_clock_shows_seconds("%T") && wall_clock_shows_seconds("%s"));
	cr_assert_not(wall_clock_shows_seconds("%H:%M %%S"));
}
