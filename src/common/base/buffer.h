/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/macro.h"

/* Growing bytes; all zero is an empty buffer. Once it holds anything a NUL follows the last byte,
 * so text can be used in place. */
struct buffer {
	uint8_t *data;
	size_t size;
	size_t capacity;
	bool failed; /* an append ran out of memory: lets a run of them be checked once */
};

#define AUTO_BUFFER __attribute__((cleanup(buffer_clear)))

/* These return 0 or -ENOMEM. */
int buffer_reserve(struct buffer *buffer, size_t more);
int buffer_append(struct buffer *buffer, const void *bytes, size_t size);
int buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

/* Counts @size bytes that the caller wrote into reserved room. */
void buffer_commit(struct buffer *buffer, size_t size);
void buffer_drop_front(struct buffer *buffer, size_t size);
/* Frees the bytes and leaves an empty buffer. */
void buffer_clear(struct buffer *buffer);

static inline const char *buffer_text(const struct buffer *buffer)
{
	return buffer->data ? (const char *)buffer->data : "";
}
