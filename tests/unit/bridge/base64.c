/* SPDX-License-Identifier: MIT */
#include "bridge/base64.h"

#include <criterion/criterion.h>
#include <errno.h>

Test(base64, goes_both_ways_with_any_padding)
{
	static const char *const pairs[][2] = {
		{ "", "" }, { "f", "Zg==" }, { "fo", "Zm8=" }, { "foo\xfb\xff\xfe", "Zm9v+//+" }
	};

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
		AUTO_BUFFER struct buffer text = { 0 }, bytes = { 0 };

		base64_encode(pairs[i][0], strlen(pairs[i][0]), &text);
		cr_assert_str_eq(buffer_text(&text), pairs[i][1]);
		cr_assert_eq(base64_decode(pairs[i][1], &bytes), 0);
		cr_assert_str_eq(buffer_text(&bytes), pairs[i][0]);
	}
}

Test(base64, a_character_of_neither_alphabet_is_refused)
{
	AUTO_BUFFER struct buffer bytes = { 0 };

	cr_assert_eq(base64_decode("-__\r\n-", &bytes), 0);
	cr_assert_str_eq(buffer_text(&bytes), "\xfb\xff\xfe");
	cr_assert_eq(base64_decode("data:", &bytes), -EINVAL);
}
