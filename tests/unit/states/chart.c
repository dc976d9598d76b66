/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>

#include "states/chart.h"

Test(chart, text_comes_back_as_it_was_read)
{
	static const char text[] = "state \"Caf\xC3\xA9 a=b\" 3\n"
				   "state z 0\n"
				   "start z panel=mute\n"
				   "brightness 7\n"
				   "brightness 2 panel=tally\n"
				   "frame \"Caf\xC3\xA9 a=b\" 2 1500ms\n"
				   "frame \"Caf\xC3\xA9 a=b\" 1 1min\n"
				   "move \"Caf\xC3\xA9 a=b\" end z panel=tally\n"
				   "frame z 1 0s\n"
				   "move z hold z\n";
	AUTO(chart_free) struct chart *chart = NULL;
	AUTO_BUFFER struct buffer out = { 0 };
	AUTO_FREE char *copy = strdup(text);

	cr_assert_eq(chart_parse(copy, &chart, NULL), 0);
	cr_assert_eq(chart_format(chart, &out), 0);
	cr_assert_str_eq(buffer_text(&out), text);
}

Test(chart, what_the_engine_could_not_run_is_refused_with_the_reason)
{
	static const char *const cases[][2] = {
		{ "state a 0\n", "has no frame" },
		{ "state a 0\nstate A 0\nframe a 1 0s\n", "two states are named" },
		{ "state a 0\nframe a 1 999us\n", "line 2: a frame lasts" },
		{ "state a 0\nframe a 1 0s\nframe a 2 1s\n", "each frame needs a time" },
		{ "state a 0\nframe a 0 0s\n", "line 2" },
		{ "state a 0\nmove a press b\n", "no state \"b\"" },
		{ "state a 0\nmove a end a\nmove a end a\n", "only one entry" },
		{ "state a 0\nstart a\n", "needs a panel" },
		{ "state a 0\nframe a 1 0s\nstate b 0\n", "named first" },
		{ "state a,b 0\n", "cannot be a name" },
		{ "brightness 16\n", "line 1" },
		{ "state a 0 panel=x\n", "no line of" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		AUTO_FREE char *copy = strdup(cases[i][0]);
		struct chart *chart = NULL;
		struct error error;

		cr_assert_lt(chart_parse(copy, &chart, &error), 0, "%s", cases[i][0]);
		cr_assert(strstr(error.message, cases[i][1]), "%s", error.message);
	}
}
