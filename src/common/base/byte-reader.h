/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdint.h>
#include <sys/types.h>

#include "base/buffer.h"
#include "base/error.h"

/* Bytes to read once, from memory or a descriptor, so that a decoder need not hold all of a
 * large input. It owns neither. Reading a descriptor blocks: keep that off the event loop. */
struct byte_reader {
	const uint8_t *data;
	int fd;	      /* -1 for memory */
	size_t limit; /* the size of the memory, or the most that the descriptor may deliver */
	size_t offset;
	int timeout_ms; /* the longest silence of the descriptor; -1 for no limit */
	int cancel_fd;	/* ends a wait by becoming readable; -1 for none */
	bool has_peeked;
	uint8_t peeked;
};

struct byte_reader byte_reader_from_memory(const void *data, size_t size);
struct byte_reader byte_reader_from_fd(int fd, size_t limit, int timeout_ms);

/* Reads @size bytes, fewer only at the end, and returns their number. */
ssize_t byte_reader_read(struct byte_reader *reader, void *bytes, size_t size, struct error *error);
/* Returns 1 if a byte is left, which may mean waiting for it, and 0 at the end. */
int byte_reader_has_more(struct byte_reader *reader, struct error *error);
/* Appends all that is left to @out; more than @limit bytes is ERROR_TOO_LARGE. */
int byte_reader_read_all(struct byte_reader *reader, size_t limit, struct buffer *out,
			 struct error *error);
