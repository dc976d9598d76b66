/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/error.h"

/* Returns the code point at *@text and steps past it, or -1 and steps one byte if that is not
 * UTF-8. At the final NUL it returns 0 and stays. */
int32_t utf8_next(const char **text);
int utf8_append(struct buffer *buffer, uint32_t code_point);
bool utf8_is_valid(const char *text);
/* Replaces control characters and stray bytes with '?'. */
void utf8_make_printable(char *text);
/* Fills the empty @copy with @text, but with U+FFFD for each non-character and stray byte, and
 * returns that; NULL when out of memory. Printable text, such as a name or an error, has none. */
const char *utf8_for_dbus(const char *text, struct buffer *copy);

/* Appends @text, with each byte that is not UTF-8 read as Windows-1252. The five bytes to which
 * that gives no meaning stay as they are. */
int utf8_from_windows_1252(const char *text, struct buffer *out);

/* Appends a text file as editors save it (UTF-8 or UTF-16, with or without a byte-order mark; LF,
 * CRLF or CR) to @out with LF line ends and no mark. Bytes of a legacy code page pass through, so
 * that the caller can ignore them in a comment and name their line anywhere else. */
int text_file_decode(const void *bytes, size_t size, struct buffer *out, struct error *error);
