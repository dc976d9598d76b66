/* SPDX-License-Identifier: MIT */
#include "companion/message.h"

#include <criterion/criterion.h>

static void describe(const struct message *message, void *out)
{
	buffer_printf(out, "[%s%s|%s|%s|%d%s]", message->command,
		      message_says(message, "OK") ? " ok" : "", message_field(message, "KEY"),
		      message->echo, message_api_version(message),
		      *message->damage.message ? "|broken" : "");
}

/* However the stream is cut. */
static void expect(const char *stream, const char *wanted)
{
	for (size_t size = strlen(stream), piece = 1; piece <= size; piece++) {
		AUTO_BUFFER struct buffer seen = { 0 };
		struct message_reader reader = { 40, describe, &seen };

		for (size_t at = 0; at < size; at += piece)
			message_reader_feed(&reader, stream + at, MIN(piece, size - at));
		buffer_clear(&reader.line);
		cr_assert_str_eq(buffer_text(&seen), wanted);
	}
}

Test(message, a_field_is_quoted_or_bare_and_splits_at_its_first_equals_sign)
{
	expect("A OK KEYS=1 KEY=\"a b==\" \nB Key=1 KEY=2\r\nC KEY=3", "[A ok|a b==||0][B|2||0]");
}

Test(message, a_ping_keeps_its_text_as_it_is)
{
	expect("PING a \"KEY=c\r\nPING\n\n", "[PING||a \"KEY=c|0][PING|||0][|||0]");
}

Test(message, a_broken_line_keeps_the_words_before_the_fault)
{
	expect("A KEY=1 DEVICEID=\"q\"x\" \nB\n", "[A|1||0|broken][B|||0]");
}

Test(message, a_line_beyond_the_limit_does_not_spill_into_the_next)
{
	expect("A KEY=1 BITMAP=0123456789012345678901234\n", "[A|1||0]");
	expect("A KEY=1 BITMAP=01234567890123456789012345\n", "[A|1||0|broken]");
	expect("A BITMAP=0123456789012345678901234567890123 KEY=1\nB\n", "[A|||0|broken][B|||0]");
}

Test(message, versions_are_numbers)
{
	expect("B ApiVersion=1.9.0\nB ApiVersion=\"1.10.0-beta\"\n", "[B|||1009][B|||1010]");
	expect("B ApiVersion=1\nB ApiVersion=1.x\nB ApiVersion=99999999999.1\n",
	       "[B|||0][B|||0][B|||0]");
}
