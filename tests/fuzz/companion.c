/* SPDX-License-Identifier: MIT */
#include "base/digest.h"
#include "bridge/base64.h"
#include "companion/layout.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Short, so that the fuzzer's inputs pass it. */
#define LIMIT 200

static const struct layout layout = { { { "a" }, { "b", .row = 1, .column = 2 } }, 2, 2, 3 };

static void check_base64(const char *text)
{
	AUTO_BUFFER struct buffer bytes = { 0 }, encoded = { 0 }, again = { 0 };

	base64_decode(text, &bytes);
	base64_encode(bytes.data, bytes.size, &encoded);
	if (base64_decode(buffer_text(&encoded), &again) < 0 || again.size != bytes.size ||
	    memcmp(buffer_text(&again), buffer_text(&bytes), bytes.size) != 0)
		abort();
}

static void record(const struct message *message, void *userdata)
{
	const char *texts[] = { message->command, message->echo, message->damage.message,
				message_field(message, "BITMAP") };
	int numbers[] = { message_api_version(message), message_says(message, "OK"),
			  !layout_find_addressed(&layout, FORM_GRID, message),
			  !layout_find_addressed(&layout, FORM_MANIFEST, message) };
	uint64_t *digest = userdata;

	/* It is sent back, and must not become a line of its own. */
	if (strpbrk(message->echo, "\r\n"))
		abort();
	check_base64(message_field(message, "BITMAP"));
	*digest = DIGEST_ADD(*digest, numbers);
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		*digest = digest_add(*digest, texts[i], strlen(texts[i]));
}

static uint64_t read_in_pieces(const uint8_t *data, size_t size, size_t piece)
{
	uint64_t digest = 0;
	struct message_reader reader = { LIMIT, record, &digest };

	for (size_t at = 0; at < size; at += piece) {
		message_reader_feed(&reader, (const char *)data + at, MIN(piece, size - at));
		if (reader.line.size > LIMIT + 1)
			abort();
	}
	buffer_clear(&reader.line);
	return digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if (read_in_pieces(data, size, size) != read_in_pieces(data, size, 1))
		abort();
	return 0;
}
