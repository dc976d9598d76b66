/* SPDX-License-Identifier: MIT */
#include "base/source.h"

#include <poll.h>
#include <string.h>
#include <unistd.h>

struct source source_from_memory(const void *data, size_t size)
{
	return (struct source){ .data = data, .fd = -1, .limit = size, .cancel_fd = -1 };
}

struct source source_from_fd(int fd, size_t limit, int timeout_ms)
{
	return (struct source){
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

static ssize_t read_some(struct source *source, void *bytes, size_t size, struct error *error)
{
	for (;;) {
		struct pollfd fds[] = { { source->fd, POLLIN }, { source->cancel_fd, POLLIN } };
		ssize_t n = poll(fds, ARRAY_SIZE(fds), source->timeout_ms);

		if (n == 0)
			return error_set(error, ERROR_TIMEOUT, "no data came for %d ms",
					 source->timeout_ms);
		if (fds[1].revents)
			return error_set(error, ERROR_FAILED, "cancelled");
		if (n > 0)
			n = read(source->fd, bytes, size);
		if (n >= 0)
			return n;
		if (errno != EINTR && errno != EAGAIN)
			return error_set(error, ERROR_FAILED, "cannot read: %s", strerror(errno));
	}
}

ssize_t source_read(struct source *source, void *bytes, size_t size, struct error *error)
{
	size_t done = 0;

	if (source->fd < 0) {
		done = MIN(size, source->limit - source->offset);
		if (done > 0)
			memcpy(bytes, source->data + source->offset, done);
		source->offset += done;
		return (ssize_t)done;
	}
	if (source->has_peeked && size > 0) {
		source->has_peeked = false;
		source->offset++;
		((uint8_t *)bytes)[done++] = source->peeked;
	}
	while (done < size) {
		ssize_t n = read_some(source, (uint8_t *)bytes + done, size - done, error);

		if (n < 0)
			return n;
		if (n == 0)
			break;
		done += n;
		source->offset += n;
		if (source->offset > source->limit)
			return too_large(source->limit, error);
	}
	return (ssize_t)done;
}

int source_has_more(struct source *source, struct error *error)
{
	ssize_t n;

	if (source->fd < 0)
		return source->offset < source->limit;
	n = source_read(source, &source->peeked, 1, error);
	if (n > 0) {
		source->has_peeked = true;
		source->offset--;
	}
	return (int)n;
}

int source_read_all(struct source *source, size_t limit, struct buffer *out, struct error *error)
{
	const size_t chunk = 16 * KIB;
	size_t total = 0;

	for (;;) {
		ssize_t n;

		if (buffer_reserve(out, chunk) < 0)
			return error_no_memory(error);
		n = source_read(source, out->data + out->size, chunk, error);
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
