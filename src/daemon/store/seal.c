/* SPDX-License-Identifier: MIT */
#include "store/seal.h"

#include <stdio.h>
#include <string.h>
#include <zlib.h>

#define END_WORD "end "
#define END_SIZE 32

static const char *prefix_for(const char *line, size_t length, char prefix[SEAL_PREFIX_LENGTH + 1])
{
	snprintf(prefix, SEAL_PREFIX_LENGTH + 1, "%08x ",
		 (unsigned)crc32(0, (const Bytef *)line, length));
	return prefix;
}

static size_t format_end(size_t line_count, char end[END_SIZE])
{
	return snprintf(end, END_SIZE, END_WORD "%zu", line_count);
}

void seal_line(const char *line, size_t length, struct buffer *out)
{
	char prefix[SEAL_PREFIX_LENGTH + 1];

	buffer_append(out, prefix_for(line, length, prefix), SEAL_PREFIX_LENGTH);
	buffer_append(out, line, length);
	buffer_append(out, "\n", 1);
}

void seal_end(size_t line_count, struct buffer *out)
{
	char end[END_SIZE];

	seal_line(end, format_end(line_count, end), out);
}

int seal_text(const char *text, struct buffer *out)
{
	size_t count = 0;

	for (const char *stop; (stop = strchr(text, '\n')); text = stop + 1, count++)
		seal_line(text, stop - text, out);
	seal_end(count, out);
	return out->failed ? -ENOMEM : 0;
}

static bool is_intact(const char *line, size_t length)
{
	char prefix[SEAL_PREFIX_LENGTH + 1];

	return length >= SEAL_PREFIX_LENGTH && !memchr(line, '\0', length) &&
	       memcmp(line,
		      prefix_for(line + SEAL_PREFIX_LENGTH, length - SEAL_PREFIX_LENGTH, prefix),
		      SEAL_PREFIX_LENGTH) == 0;
}

int unseal_text(const void *bytes, size_t size, struct buffer *out, struct error *error)
{
	size_t first_bad = 0, number = 0;
	bool complete = false;

	for (size_t offset = 0; offset < size; number++) {
		const char *line = (const char *)bytes + offset;
		const char *stop = memchr(line, '\n', size - offset);
		size_t length = stop ? (size_t)(stop - line) : size - offset;
		char end[END_SIZE];

		offset += length + 1;
		/* A backup may have been through Windows. */
		length -= length > 0 && line[length - 1] == '\r';
		complete = false;
		if (!is_intact(line, length)) {
			first_bad = first_bad ? first_bad : number + 1;
			continue;
		}
		line += SEAL_PREFIX_LENGTH;
		length -= SEAL_PREFIX_LENGTH;
		if (length > strlen(END_WORD) && memcmp(line, END_WORD, strlen(END_WORD)) == 0)
			complete = format_end(number, end) == length && !memcmp(line, end, length);
		else
			buffer_printf(out, "%.*s\n", (int)length, line);
	}
	if (out->failed)
		return error_no_memory(error);
	if (first_bad)
		error_format(error, ERROR_STORE_FAILED, "line %zu does not match its checksum",
			     first_bad);
	else if (!complete)
		error_format(error, ERROR_STORE_FAILED, "lines are missing or were added");
	return first_bad || !complete ? -EBADMSG : 0;
}
