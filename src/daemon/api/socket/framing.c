/* SPDX-License-Identifier: MIT */
#include "api/socket/framing.h"

#include <stdlib.h>
#include <string.h>

#include "base/quota.h"

#define SIZE_OPTION "size="
#define SIZE_DIGITS_MAX 18
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* Looks for a word that starts with "size=", in a line that cannot be split. */
static void scan(struct size_scan *state, const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < size && !state->found; i++) {
		if (bytes[i] == ' ' || bytes[i] == '\t' || bytes[i] == '\r')
			*state = (struct size_scan){ 0 };
		else if (!state->in_other_word && bytes[i] == (uint8_t)SIZE_OPTION[state->matched])
			state->found = ++state->matched == strlen(SIZE_OPTION);
		else
			state->in_other_word = true;
	}
}

static size_t skip(struct framing *framing, const uint8_t *bytes, size_t size,
		   struct request_line *line)
{
	const uint8_t *end = size > 0 ? memchr(bytes, '\n', size) : NULL;

	scan(&framing->scan, bytes, end ? (size_t)(end - bytes) : size);
	if (!end)
		return size;
	line->lost = framing->scan.found;
	*framing = (struct framing){ 0 };
	return end - bytes + 1;
}

static int take_size(struct request_line *line)
{
	struct words *words = &line->words;
	size_t kept = 0;

	for (size_t i = 0; i < words->option_count; i++) {
		const char *value = words->options[i].value;
		size_t digits = strspn(value, "0123456789");

		if (strcmp(words->options[i].name, "size") != 0) {
			words->options[kept++] = words->options[i];
			continue;
		}
		if (line->payload_size >= 0 || digits == 0 || digits > SIZE_DIGITS_MAX ||
		    value[digits])
			return error_set(
				&line->error, ERROR_BAD_REQUEST,
				"size= is given once, and is the payload's number of bytes");
		line->payload_size = strtoll(value, NULL, 10);
	}
	words->option_count = kept;
	return 0;
}

static void read_words(char *text, size_t length, struct request_line *line)
{
	struct size_scan size_scan = { 0 };

	/* No UTF-8 has this byte, so the request is refused and its payload still counted. */
	for (size_t i = 0; i < length; i++)
		if (text[i] == '\0')
			text[i] = (char)0xFF;
	text[length] = '\0';
	if (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
		text += strlen(BYTE_ORDER_MARK);
	scan(&size_scan, (const uint8_t *)text, strlen(text));

	if (words_split(text, &line->words, &line->error) < 0 || take_size(line) < 0) {
		line->kind = LINE_IS_BAD;
		line->payload_size = -1;
		line->lost = size_scan.found;
	} else if (line->words.argument_count + line->words.option_count > 0 ||
		   line->payload_size >= 0) {
		line->kind = LINE_IS_REQUEST;
	}
}

size_t framing_read(struct framing *framing, uint8_t *bytes, size_t size, struct request_line *ret)
{
	const uint8_t *end;

	ret->kind = LINE_IS_NOTHING;
	ret->payload_size = -1;
	ret->lost = false;
	if (size == 0 || framing->skipping)
		return skip(framing, bytes, size, ret);

	end = memchr(bytes, '\n', MIN(size, REQUEST_LINE_MAX + 1));
	if (end) {
		read_words((char *)bytes, end - bytes, ret);
		return end - bytes + 1;
	}
	if (size <= REQUEST_LINE_MAX)
		return 0;

	ret->kind = LINE_IS_BAD;
	error_format(&ret->error, ERROR_TOO_LARGE, "a line has at most %zu bytes",
		     REQUEST_LINE_MAX);
	framing->skipping = true;
	return skip(framing, bytes, size, ret);
}
