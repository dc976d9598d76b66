/* SPDX-License-Identifier: MIT */
#include "run/plain-text.h"

#include <criterion/criterion.h>
#include <stdio.h>

#include "base/macro.h"

Test(plain_text, what_is_meant_for_a_terminal_goes_and_the_words_stay)
{
	static const char *const cases[][2] = {
		{ "\033[1;31mdown\033[0m", "down" },
		{ "\033[38:2::255:0:0m3\033[m\033[K°C", "3°C" },
		{ "\033[?25la\033(B\033[mb\0337", "ab" },
		{ "\033]0;title\aa \033]8;;file:///x\033\\link\033]8;;\033\\", "a link" },
		{ "4.0K\t/tmp", "4.0K /tmp" },
		{ "a\r\nb\rc\r", "a\nb\nc" },
		{ "a\001\xff\nb\002", "a??\nb?" },
		{ "cut\033[3", "cut" },
		{ "cut\033]0;x\nnext\033", "cut\nnext" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char text[128];

		plain_text_make(text, snprintf(text, sizeof(text), "%s", cases[i][0]));
		cr_expect_str_eq(text, cases[i][1]);
	}
}
