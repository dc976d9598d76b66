/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"

/* Both append to @out, whose @failed tells of a lack of memory. */

/* Takes both alphabets, and ignores padding and line ends. -EINVAL for any other character. */
int base64_decode(const char *text, struct buffer *out);
void base64_encode(const void *bytes, size_t size, struct buffer *out);
