/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

/* Text on the disk: each line starts with its CRC-32, and a last line counts the others. */

/* @text is whole lines. Appends to @out, and returns 0 or -ENOMEM. */
int seal_text(const char *text, struct buffer *out);

/* What seal_text() is made of. @line has no newline; these only set out->failed. */
void seal_line(const char *line, size_t length, struct buffer *out);
void seal_end(size_t line_count, struct buffer *out);
/* What a line grows by. */
#define SEAL_PREFIX_LENGTH 9

/* Appends the lines that are intact to @out, also when it finds damage: then it returns -EBADMSG,
 * with the place of the first in @error. */
int unseal_text(const void *bytes, size_t size, struct buffer *out, struct error *error);
