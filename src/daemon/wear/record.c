/* SPDX-License-Identifier: MIT */
#include "wear/record.h"

#include <endian.h>
#include <inttypes.h>
#include <zlib.h>

#define MAGIC "oledd-wear "
#define FORMAT 1

static void append_le32(struct buffer *out, uint32_t value)
{
	value = htole32(value);
	buffer_append(out, &value, sizeof(value));
}

static uint32_t read_le32(const void *bytes)
{
	uint32_t value;

	memcpy(&value, bytes, sizeof(value));
	return le32toh(value);
}

int wear_record_encode(const struct wear *wear, struct buffer *out)
{
	size_t start = out->size, count = wear_plane_size(wear) * wear_channel_count(wear);

	buffer_printf(out, MAGIC "%d\nobserved-us %" PRIu64 "\non-us %" PRIu64 "\nvalues %zu\n",
		      FORMAT, wear->observed_us, wear->on_us, count);
	for (size_t i = 0; i < count; i++)
		append_le32(out, wear->units[i]);
	if (!out->failed)
		append_le32(out, crc32(0, out->data + start, out->size - start));
	return out->failed ? -ENOMEM : 0;
}

/* The buffer's final NUL bounds the search. */
static bool read_field(const char **text, const char *name, uint64_t *ret)
{
	char *end;

	if (strncmp(*text, name, strlen(name)) != 0)
		return false;
	*ret = strtoull(*text + strlen(name), &end, 10);
	*text = end + (*end == '\n');
	return *end == '\n';
}

int wear_record_decode(struct wear *wear, const struct buffer *record, struct error *error)
{
	size_t count = wear_plane_size(wear) * wear_channel_count(wear);
	const char *text = buffer_text(record), *end = text + record->size;
	uint64_t format, observed_us, on_us, values;

	if (!read_field(&text, MAGIC, &format))
		return error_set(error, ERROR_STORE_FAILED, "it is not a wear record");
	if (format > FORMAT)
		return error_set(error, ERROR_UNSUPPORTED,
				 "it has format %" PRIu64 ", and this version reads up to %d",
				 format, FORMAT);
	if (!read_field(&text, "observed-us ", &observed_us) ||
	    !read_field(&text, "on-us ", &on_us) || !read_field(&text, "values ", &values) ||
	    values != count || (size_t)(end - text) != (count + 1) * sizeof(uint32_t))
		return error_set(error, ERROR_STORE_FAILED, "its header or its length is wrong");
	if (crc32(0, record->data, record->size - sizeof(uint32_t)) !=
	    read_le32(end - sizeof(uint32_t)))
		return error_set(error, ERROR_STORE_FAILED, "its checksum is wrong");

	wear->observed_us = observed_us;
	wear->on_us = on_us;
	for (size_t i = 0; i < count; i++)
		wear->units[i] = MIN(read_le32(text + i * sizeof(uint32_t)), WEAR_UNITS_MAX);
	return 0;
}
