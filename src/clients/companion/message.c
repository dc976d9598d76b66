/* SPDX-License-Identifier: MIT */
#include "companion/message.h"

#include <stdio.h>
#include <string.h>

#include "base/parse.h"

static void deliver(const struct message_reader *reader)
{
	char *line = (char *)reader->line.data;
	struct message message = { .command = "", .echo = "" };

	if (strncmp(line, "PING ", strlen("PING ")) == 0) {
		line[strcspn(line, "\r")] = '\0';
		message.echo = line + strlen("PING ");
		line[strlen("PING")] = '\0';
	}
	/* Companion quotes as our socket does. Its fields have capitals, so they are arguments. */
	words_split(line, &message.words, &message.damage);
	if (reader->line.size > reader->limit)
		error_format(&message.damage, ERROR_TOO_LARGE, "a line has at most %zu KiB",
			     reader->limit / KIB);
	if (message.words.argument_count > 0)
		message.command = message.words.arguments[0];
	reader->on_message(&message, reader->userdata);
}

int message_reader_feed(struct message_reader *reader, const char *bytes, size_t size)
{
	for (const char *stop = bytes + size; bytes < stop;) {
		const char *end = memchr(bytes, '\n', stop - bytes);
		size_t length = (end ? end : stop) - bytes;
		/* One byte more than fits is kept, as the sign of a line that is too long. */
		size_t room = reader->limit + 1 - reader->line.size;

		if (buffer_append(&reader->line, bytes, MIN(length, room)) < 0)
			return -ENOMEM;
		if (!end)
			break;
		deliver(reader);
		buffer_drop_front(&reader->line, reader->line.size);
		bytes = end + 1;
	}
	return 0;
}

const char *message_field(const struct message *message, const char *name)
{
	size_t length = strlen(name);

	for (size_t i = 1; i < message->words.argument_count; i++) {
		const char *word = message->words.arguments[i];

		if (strncmp(word, name, length) == 0 && word[length] == '=')
			return word + length + 1;
	}
	return "";
}

bool message_says(const struct message *message, const char *outcome)
{
	return message->words.argument_count > 1 &&
	       strcmp(message->words.arguments[1], outcome) == 0;
}

int message_api_version(const struct message *message)
{
	char text[16], *rest = text;
	int major, minor;

	snprintf(text, sizeof(text), "%s", message_field(message, "ApiVersion"));
	if (parse_int(strsep(&rest, "."), 0, 999, &major, NULL) < 0 || !rest ||
	    parse_int(strsep(&rest, "."), 0, 999, &minor, NULL) < 0)
		return 0;
	return API_VERSION(major, minor);
}
