/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>

#include "base/buffer.h"
#include "base/ini-file.h"

static void note_line(const struct ini_line *line, void *notes)
{
	if (line->key)
		buffer_printf(notes, "%u %s=<%s>|", line->number, line->key, line->value);
	else
		buffer_printf(notes, "%u [%s/%s]|", line->number, line->kind, line->name);
}

static void note_problem(unsigned number, UNUSED const char *message, void *notes)
{
	buffer_printf(notes, "%u problem|", number);
}

static void expect_bytes(const void *bytes, size_t size, const char *expected)
{
	AUTO_BUFFER struct buffer notes = { 0 };
	struct ini_handler handler = { note_line, note_problem, &notes };

	cr_assert_eq(ini_file_parse(bytes, size, &handler, NULL), 0);
	cr_assert_str_eq(buffer_text(&notes), expected);
}

#define EXPECT(literal, expected) expect_bytes(literal, sizeof(literal) - 1, expected)

Test(ini_file, windows_forms_read_like_the_plain_one)
{
	const char *expected = "1 [a/B]|2 k=<\xC3\xA9>|";

	EXPECT("[a B]\nk=\xC3\xA9", expected);
	EXPECT("\xEF\xBB\xBF[A  B]\r\n\tK = \xC3\xA9 \r\n", expected);
	EXPECT("\xFF\xFE[\0a\0 \0B\0]\0\r\0\n\0k\0=\0\xE9\0", expected);
	EXPECT("\0[\0a\0 \0B\0]\0\r\0k\0=\0\xE9", expected);
}

Test(ini_file, comments_end_a_value_unless_it_is_quoted)
{
	EXPECT("a = #f00 ; red\nb = \" x ; \\\"y\\n\" ; why\nc = \"A\" side\nd = ; none",
	       "1 a=<#f00>|2 b=< x ; \"y\n>|3 c=<\"A\" side>|4 d=<>|");
}

Test(ini_file, every_problem_is_reported_and_a_code_page_may_stand_in_comments)
{
	EXPECT("; caf\xE9\nnonsense\na = caf\x81\n[open\nlost = 1\n[empty]",
	       "2 problem|3 problem|4 problem|6 [empty/]|");
}

Test(ini_file, a_long_line_arrives_whole_or_is_refused)
{
	AUTO_BUFFER struct buffer text = { 0 }, expected = { 0 };

	buffer_printf(&text, "a = %01000d\nb = %05000d\n[%060d]", 1, 2, 3);
	buffer_printf(&expected, "1 a=<%01000d>|2 problem|3 problem|", 1);
	expect_bytes(text.data, text.size, buffer_text(&expected));
}
