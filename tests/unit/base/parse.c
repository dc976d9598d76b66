/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>

#include "base/clock.h"
#include "base/parse.h"

Test(parse, durations_need_a_unit)
{
	char text[DURATION_TEXT_SIZE];
	uint64_t us;

	cr_assert_eq(parse_duration("1.5s", &us, NULL), 0);
	cr_assert_str_eq(format_duration(us, text), "1500ms");
	cr_assert_eq(parse_duration("10 MIN", &us, NULL), 0);
	cr_assert_eq(us, 10 * US_PER_MINUTE);
	cr_assert_lt(parse_duration("10", &us, NULL), 0);
	cr_assert_lt(parse_duration("-1s", &us, NULL), 0);
	cr_assert_lt(parse_duration("99999999999999999999999h", &us, NULL), 0);
}

Test(parse, units_may_be_words)
{
	static const char *const pairs[][2] = {
		{ "2 Days", "2d" }, { "1 hour", "1h" },		 { "20\xC2\xA0minutes", "20min" },
		{ "3secs", "3s" },  { "5 milliseconds", "5ms" }, { "7 usec", "7us" },
	};
	char text[DURATION_TEXT_SIZE];
	uint64_t us;

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
		cr_assert_eq(parse_duration(pairs[i][0], &us, NULL), 0, "%s", pairs[i][0]);
		cr_assert_str_eq(format_duration(us, text), pairs[i][1]);
	}
	cr_assert_lt(parse_duration("2 months", &us, NULL), 0);
}

Test(parse, pixels_are_the_only_unit_of_a_size)
{
	int value;

	cr_assert_eq(parse_pixels("-12 PX", -20, 20, &value, NULL), 0);
	cr_assert_eq(value, -12);
	cr_assert_lt(parse_pixels("21px", 0, 20, &value, NULL), 0);
	cr_assert_lt(parse_pixels("12pt", 0, 20, &value, NULL), 0);
	cr_assert_lt(parse_pixels("px", 0, 20, &value, NULL), 0);
}

Test(parse, numbers_are_whole_and_in_range)
{
	int value = 7;

	cr_assert_lt(parse_int("16", 0, 15, &value, NULL), 0);
	cr_assert_lt(parse_int("1x", 0, 15, &value, NULL), 0);
	cr_assert_lt(parse_int("", 0, 15, &value, NULL), 0);
	cr_assert_eq(value, 7);
	cr_assert_eq(parse_int("010", 0, 15, &value, NULL), 0);
	cr_assert_eq(value, 10);
}

Test(parse, a_wrong_choice_lists_the_right_ones_and_stays_on_one_line)
{
	static const char *const names[] = { "on", "dim", "off", NULL };
	struct error error;
	int index;

	cr_assert_lt(parse_choice("a\nb\xFF", names, &index, &error), 0);
	cr_assert_str_eq(error.message, "\"a?b?\" is not on, dim or off");
}
