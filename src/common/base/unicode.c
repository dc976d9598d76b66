/* SPDX-License-Identifier: MIT */
#include "base/unicode.h"

#include <string.h>

#define REPLACEMENT_CHARACTER 0xFFFD

enum encoding {
	ENCODING_BYTES,
	ENCODING_UTF16_LE,
	ENCODING_UTF16_BE,
};

static bool is_surrogate(uint32_t value)
{
	return value >= 0xD800 && value <= 0xDFFF;
}

int32_t utf8_next(const char **text)
{
	static const uint32_t smallest[] = { 0, 0x80, 0x800, 0x10000 };
	const uint8_t *bytes = (const uint8_t *)*text;
	uint32_t value = bytes[0];
	int more;

	if (value == 0)
		return 0;
	(*text)++;
	if (value < 0x80)
		return (int32_t)value;
	if (value < 0xC0 || value > 0xF4)
		return -1;

	more = value >= 0xF0 ? 3 : value >= 0xE0 ? 2 : 1;
	value &= 0x3Fu >> more;
	for (int i = 1; i <= more; i++) {
		if ((bytes[i] & 0xC0) != 0x80)
			return -1;
		value = value << 6 | (bytes[i] & 0x3F);
	}
	if (value < smallest[more] || value > 0x10FFFF || is_surrogate(value))
		return -1;
	*text += more;
	return (int32_t)value;
}

int utf8_append(struct buffer *buffer, uint32_t code_point)
{
	static const uint8_t lead[] = { 0x00, 0xC0, 0xE0, 0xF0 };
	int more = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
	uint8_t bytes[4];

	for (int i = more; i > 0; i--, code_point >>= 6)
		bytes[i] = 0x80 | (code_point & 0x3F);
	bytes[0] = lead[more] | code_point;
	return buffer_append(buffer, bytes, more + 1);
}

bool utf8_is_valid(const char *text)
{
	while (*text)
		if (utf8_next(&text) < 0)
			return false;
	return true;
}

/* D-Bus refuses a string with a stray byte, or with one of Unicode's non-characters. */
static bool is_character(int32_t c)
{
	return c >= 0 && !(c >= 0xFDD0 && c <= 0xFDEF) && (c & 0xFFFE) != 0xFFFE;
}

const char *utf8_for_dbus(const char *text, struct buffer *copy)
{
	while (*text) {
		int32_t c = utf8_next(&text);

		utf8_append(copy, is_character(c) ? c : REPLACEMENT_CHARACTER);
	}
	return copy->failed ? NULL : buffer_text(copy);
}

static bool is_printable(int32_t c)
{
	return c >= 0x20 && !(c >= 0x7F && c < 0xA0) && is_character(c);
}

void utf8_make_printable(char *text)
{
	while (*text) {
		const char *next = text;

		if (!is_printable(utf8_next(&next)))
			memset(text, '?', next - text);
		text += next - text;
	}
}

/* It differs from Latin-1 only from 80 to 9F. */
static uint32_t windows_1252_character(uint8_t byte)
{
	static const uint16_t from_80[] = {
		0x20AC, 0,	0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
		0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0,	0x017D, 0,
		0,	0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
		0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0,	0x017E, 0x0178,
	};

	return byte >= 0x80 && byte < 0xA0 ? from_80[byte - 0x80] : byte;
}

int utf8_from_windows_1252(const char *text, struct buffer *out)
{
	while (*text) {
		const char *start = text;
		uint32_t character = utf8_next(&text) < 0 ? windows_1252_character(*start) : 0;

		if (character)
			utf8_append(out, character);
		else
			buffer_append(out, start, text - start);
	}
	return out->failed ? -ENOMEM : 0;
}

/* Without a mark, UTF-16 shows itself by the zero half of its first ASCII character. */
static enum encoding detect_encoding(const uint8_t *bytes, size_t size, size_t *mark_size)
{
	*mark_size = 0;
	if (size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0)
		*mark_size = 3;
	if (size < 2 || *mark_size > 0)
		return ENCODING_BYTES;
	if (memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0) {
		*mark_size = 2;
		return bytes[0] == 0xFF ? ENCODING_UTF16_LE : ENCODING_UTF16_BE;
	}
	if (bytes[0] != 0 && bytes[1] == 0)
		return ENCODING_UTF16_LE;
	return bytes[0] == 0 && bytes[1] != 0 ? ENCODING_UTF16_BE : ENCODING_BYTES;
}

static uint32_t read_unit(const uint8_t *bytes, enum encoding encoding)
{
	return encoding == ENCODING_UTF16_LE ? bytes[0] | bytes[1] << 8 : bytes[0] << 8 | bytes[1];
}

/* Returns the bytes used, or 0 if they are not a character. */
static size_t read_utf16(const uint8_t *bytes, size_t size, enum encoding encoding, uint32_t *ret)
{
	uint32_t low;

	if (size < 2)
		return 0;
	*ret = read_unit(bytes, encoding);
	if (!is_surrogate(*ret))
		return 2;
	low = size >= 4 ? read_unit(bytes + 2, encoding) : 0;
	if (*ret >= 0xDC00 || !is_surrogate(low) || low < 0xDC00)
		return 0;
	*ret = 0x10000 + ((*ret - 0xD800) << 10) + (low - 0xDC00);
	return 4;
}

int text_file_decode(const void *bytes, size_t size, struct buffer *out, struct error *error)
{
	enum {
		DOS_END_OF_FILE = 0x1A,
	};
	const uint8_t *data = bytes;
	size_t at, used;
	enum encoding encoding = detect_encoding(data, size, &at);
	bool after_cr = false;
	unsigned line = 1;

	buffer_reserve(out, size);
	for (; at < size; at += used) {
		uint32_t c = data[at];

		used = encoding == ENCODING_BYTES ? 1
						  : read_utf16(data + at, size - at, encoding, &c);
		if (used == 0 || c == 0)
			return error_set(error, ERROR_INVALID_ARGUMENT,
					 "line %u is not text; save the file as UTF-8", line);
		if (c == DOS_END_OF_FILE && at + used == size)
			break;
		if (c == '\r' || c == '\n') {
			if (c == '\r' || !after_cr) {
				buffer_append(out, "\n", 1);
				line++;
			}
		} else if (encoding == ENCODING_BYTES) {
			buffer_append(out, data + at, 1);
		} else {
			utf8_append(out, c);
		}
		after_cr = c == '\r';
	}
	return out->failed ? error_no_memory(error) : 0;
}
