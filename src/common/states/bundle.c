/* SPDX-License-Identifier: MIT */
#include "states/bundle.h"

#include <limits.h>

#include "base/bits.h"
#include "base/parse.h"
#include "base/words.h"

#define BUNDLE_NAME "oledd-bundle"
#define HEAD_LINE_MAX 128

struct unpacking {
	struct byte_reader *reader;
	uint8_t chunk[16 * KIB];
	size_t chunk_size;
	size_t chunk_offset;
	char line[HEAD_LINE_MAX];
	struct words words;
	uint8_t seen[KINDS_MAX][BITS_SIZE(CHART_PICTURES_MAX)];
};

static int check_room(const struct buffer *out, struct error *error)
{
	if (out->failed)
		return error_no_memory(error);
	if (out->size > BUNDLE_BYTES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "a deck's pictures take at most %zu MiB",
				 BUNDLE_BYTES_MAX / MIB);
	return 0;
}

int bundle_begin(struct buffer *out, const struct chart *chart, struct error *error)
{
	buffer_printf(out, BUNDLE_NAME " %d\n", chart_format_number(chart));
	return check_room(out, error);
}

int bundle_add_picture(struct buffer *out, int kind, unsigned number, const struct buffer *png,
		       struct error *error)
{
	buffer_printf(out, "picture %s %u size=%zu\n", kind_name(kind), number, png->size);
	buffer_append(out, png->data, png->size);
	return check_room(out, error);
}

int bundle_end(struct buffer *out, const struct chart *chart, struct error *error)
{
	AUTO_BUFFER struct buffer text = { 0 };

	if (chart_format(chart, &text) < 0)
		return error_no_memory(error);
	if (text.size > CHART_TEXT_BYTES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "a deck's states take at most %zu MiB",
				 CHART_TEXT_BYTES_MAX / MIB);
	buffer_printf(out, "states size=%zu\n%s", text.size, buffer_text(&text));
	return check_room(out, error);
}

/* Returns the number of bytes at hand: 0 at the end. */
static ssize_t fill(struct unpacking *unpacking, struct error *error)
{
	if (unpacking->chunk_offset == unpacking->chunk_size) {
		ssize_t n = byte_reader_read(unpacking->reader, unpacking->chunk,
					     sizeof(unpacking->chunk), error);

		if (n < 0)
			return n;
		unpacking->chunk_size = n;
		unpacking->chunk_offset = 0;
	}
	return (ssize_t)(unpacking->chunk_size - unpacking->chunk_offset);
}

static int read_exactly(struct unpacking *unpacking, void *bytes, size_t size, struct error *error)
{
	for (size_t done = 0; done < size;) {
		ssize_t n = fill(unpacking, error);

		if (n < 0)
			return (int)n;
		if (n == 0)
			return error_set(error, ERROR_INVALID_ARGUMENT, "the bundle is cut short");
		n = MIN((size_t)n, size - done);
		memcpy((uint8_t *)bytes + done, unpacking->chunk + unpacking->chunk_offset, n);
		unpacking->chunk_offset += n;
		done += n;
	}
	return 0;
}

static int not_a_bundle(struct error *error)
{
	return error_set(error, ERROR_INVALID_ARGUMENT,
			 "this is not a bundle; \"oledctl deck load\" makes one of a deck file");
}

static int read_head(struct unpacking *unpacking, struct error *error)
{
	for (size_t i = 0; i < HEAD_LINE_MAX; i++) {
		int r = read_exactly(unpacking, &unpacking->line[i], 1, error);

		if (r < 0)
			return r;
		if (unpacking->line[i] == '\n') {
			unpacking->line[i] = '\0';
			r = words_split(unpacking->line, &unpacking->words, NULL);
			return r < 0 ? not_a_bundle(error) : 0;
		}
	}
	return not_a_bundle(error);
}

static bool head_is(const struct unpacking *unpacking, const char *name, size_t argument_count)
{
	return unpacking->words.argument_count == argument_count &&
	       strcmp(unpacking->words.arguments[0], name) == 0;
}

static int read_body(struct unpacking *unpacking, size_t limit, struct buffer *out,
		     struct error *error)
{
	const char *text = words_option(&unpacking->words, "size");
	int size, r = parse_int(text ? text : "", 0, (int)limit, &size, error);

	if (r < 0) {
		error_prefix(error, "size");
		return r;
	}
	if (buffer_reserve(out, size + 1) < 0)
		return error_no_memory(error);
	r = read_exactly(unpacking, out->data, size, error);
	if (r == 0)
		buffer_commit(out, size);
	return r;
}

static int read_version(struct unpacking *unpacking, struct error *error)
{
	int version, r = read_head(unpacking, error);

	if (r < 0)
		return r;
	if (!head_is(unpacking, BUNDLE_NAME, 2) ||
	    parse_int(unpacking->words.arguments[1], 1, INT_MAX, &version, NULL) < 0)
		return not_a_bundle(error);
	if (version > CHART_FORMAT)
		return error_set(error, ERROR_UNSUPPORTED,
				 "the bundle has format %d, from a newer version of oledd",
				 version);
	return 0;
}

static int read_picture(struct unpacking *unpacking, bundle_picture_fn on_picture, void *userdata,
			struct error *error)
{
	int number, r, kind = kind_find(unpacking->words.arguments[1]);
	AUTO(frame_free) struct frame *frame = NULL;
	AUTO_BUFFER struct buffer png = { 0 };

	if (kind < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "no part is of the kind \"%s\"",
				 unpacking->words.arguments[1]);
	r = parse_int(unpacking->words.arguments[2], 1, CHART_PICTURES_MAX, &number, error);
	if (r < 0)
		return r;
	if (bits_has(unpacking->seen[kind], number))
		r = error_set(error, ERROR_INVALID_ARGUMENT, "it comes twice");
	bits_set(unpacking->seen[kind], number, true);
	if (r == 0)
		r = read_body(unpacking, STORED_PICTURE_BYTES_MAX, &png, error);
	if (r == 0)
		r = kind_decode(kind, buffer_text(&png), png.size, kind, &frame, error);
	if (r == 0)
		return on_picture(kind, number, &png, userdata, error);
	error_prefix(error, "picture %s %d", kind_name(kind), number);
	return r;
}

static bool has_come(const struct unpacking *unpacking, unsigned picture)
{
	for (int kind = 0; kind < kind_count(); kind++)
		if (bits_has(unpacking->seen[kind], picture))
			return true;
	return false;
}

static int check_pictures(const struct unpacking *unpacking, const struct chart *chart,
			  struct error *error)
{
	for (size_t i = 0; i < chart->state_count; i++) {
		const struct chart_state *state = &chart->states[i];

		for (size_t frame = 0; frame < state->frame_count; frame++)
			if (!has_come(unpacking, state->frames[frame].picture))
				return error_set(error, ERROR_INVALID_ARGUMENT,
						 "the bundle lacks picture %u of the state \"%s\"",
						 state->frames[frame].picture, state->name);
	}
	return 0;
}

static int read_states(struct unpacking *unpacking, struct chart **ret, struct error *error)
{
	AUTO(chart_free) struct chart *chart = NULL;
	AUTO_BUFFER struct buffer text = { 0 };
	int r = read_body(unpacking, CHART_TEXT_BYTES_MAX, &text, error);

	if (r == 0 && strlen(buffer_text(&text)) != text.size)
		r = error_set(error, ERROR_INVALID_ARGUMENT, "they are not text");
	if (r == 0)
		r = chart_parse((char *)text.data, &chart, error);
	if (r < 0) {
		error_prefix(error, "the bundle's states");
		return r;
	}
	r = (int)fill(unpacking, error);
	if (r > 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "bytes follow the bundle's states");
	if (r == 0)
		r = check_pictures(unpacking, chart, error);
	if (r == 0)
		*ret = TAKE(chart);
	return r;
}

int bundle_read(struct byte_reader *reader, bundle_picture_fn on_picture, void *userdata,
		struct chart **ret, struct error *error)
{
	AUTO_FREE struct unpacking *unpacking = calloc(1, sizeof(*unpacking));
	int r;

	if (!unpacking)
		return error_no_memory(error);
	unpacking->reader = reader;
	for (r = read_version(unpacking, error); r == 0;) {
		r = read_head(unpacking, error);
		if (r < 0)
			break;
		if (head_is(unpacking, "states", 1))
			return read_states(unpacking, ret, error);
		if (!head_is(unpacking, "picture", 3))
			return not_a_bundle(error);
		r = read_picture(unpacking, on_picture, userdata, error);
	}
	return r;
}
