/* SPDX-License-Identifier: MIT */
#include "base/byte-reader.h"

#include <poll.h>
#include <string.h>
#include <unistd.h>

struct byte_reader byte_reader_from_memory(const void *data, size_t size)
{
	return (struct byte_reader){ .data = data, .fd = -1, .limit = size, .cancel_fd = -1 };
}

struct byte_reader byte_reader_from_fd(int fd, size_t limit, int timeout_ms)
{
	return (struct byte_reader){
		.fd = fd, .limit = limit, .timeout_ms = timeout_ms, .cancel_fd = -1
	};
}

static int too_large(size_t limit, struct error *error)
{
	if (limit >= MIB && limit % MIB == 0)
		return error_set(error, ERROR_TOO_LARGE, "larger than the limit of %zu MiB",
				 limit / MIB);
	return error_set(error, ERROR_TOO_LARGE, "larger than the limit of %zu bytes", limit);
}

static ssize_t read_some(struct byte_reader *reader, void *bytes, size_t size, struct error *error)
{
	for (;;) {
		struct pollfd fds[] = { { reader->fd, POLLIN }, { reader->cancel_fd, POLLIN } };
		ssize_t n = poll(fds, ARRAY_SIZE(fds), reader->timeout_ms);

		if (n == 0)
			return error_set(error, ERROR_TIMEOUT, "no data came for %d ms",
					 reader->timeout_ms);
		if (fds[1].revents)
			return error_set(error, ERROR_FAILED, "cancelled");
		if (n > 0)
			n = read(reader->fd, bytes, size);
		if (n >= 0)
			return n;
		if (errno != EINTR && errno != EAGAIN)
			return error_set(error, ERROR_FAILED, "cannot read: %s", strerror(errno));
	}
}

ssize_t byte_reader_read(struct byte_reader *reader, void *bytes, size_t size, struct error *error)
{
	size_t done = 0;

	if (reader->fd < 0) {
		done = MIN(size, reader->limit - reader->offset);
		if (done > 0)
			memcpy(bytes, reader->data + reader->offset, done);
		reader->offset += done;
		return (ssize_t)done;
	}
	if (reader->has_peeked && size > 0) {
		reader->has_peeked = false;
		reader->offset++;
		((uint8_t *)bytes)[done++] = reader->peeked;
	}
	while (done < size) {
		ssize_t n = read_some(reader, (uint8_t *)bytes + done, size - done, error);

		if (n < 0)
			return n;
		if (n == 0)
			break;
		done += n;
		reader->offset += n;
		if (reader->offset > reader->limit)
			return too_large(reader->limit, error);
	}
	return (ssize_t)done;
}

int byte_reader_has_more(struct byte_reader *reader, struct error *error)
{
	ssize_t n;

	if (reader->fd < 0)
		return reader->offset < reader->limit;
	n = byte_reader_read(reader, &reader->peeked, 1, error);
	if (n > 0) {
		reader->has_peeked = true;
		reader->offset--;
	}
	return (int)n;
}

int byte_reader_read_all(struct byte_reader *reader, size_t limit, struct buffer *out,
			 struct error *error)
{
	const size_t chunk = 16 * KIB;
	size_t total = 0;

	for (;;) {
		ssize_t n;

		if (buffer_reserve(out, chunk) < 0)
			return error_no_memory(error);
		n = byte_reader_read(reader, out->data + out->size, chunk, error);
		if (n < 0)
			return (int)n;
		buffer_commit(out, n);
		total += n;
		if (total > limit)
			return too_large(limit, error);
		if ((size_t)n < chunk)
			return 0;
	}
}
