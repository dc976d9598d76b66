/* SPDX-License-Identifier: MIT */
#include "base/file.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>

#include "base/byte-reader.h"
#include "base/cleanup.h"

int file_read(int dir_fd, const char *path, size_t limit, struct buffer *out, struct error *error)
{
	AUTO_CLOSE int fd = openat(dir_fd, path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	struct byte_reader reader;
	int r;

	if (fd < 0) {
		enum error_code code = errno == ENOENT ? ERROR_NOT_FOUND : ERROR_FAILED;

		return error_set(error, code, "%s: %s", path, strerror(errno));
	}
	reader = byte_reader_from_fd(fd, limit, -1);
	r = byte_reader_read_all(&reader, limit, out, error);
	if (r < 0)
		error_prefix(error, "%s", path);
	return r;
}

int write_all(int fd, const void *bytes, size_t size)
{
	for (size_t done = 0; done < size;) {
		ssize_t n = write(fd, (const uint8_t *)bytes + done, size - done);

		if (n < 0 && errno != EINTR)
			return -errno;
		done += MAX(n, 0);
	}
	return 0;
}

static int write_durably(int dir_fd, const char *name, const void *bytes, size_t size)
{
	AUTO_CLOSE int fd = openat(dir_fd, name, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
	int r;

	if (fd < 0)
		return -errno;
	r = write_all(fd, bytes, size);
	if (r < 0)
		return r;
	return fsync(fd) < 0 ? -errno : 0;
}

int file_replace(int dir_fd, const char *name, const void *bytes, size_t size, struct error *error)
{
	char temporary[PATH_MAX];
	int r;

	snprintf(temporary, sizeof(temporary), "%s.new", name);
	r = write_durably(dir_fd, temporary, bytes, size);
	if (r == 0 && renameat(dir_fd, temporary, dir_fd, name) < 0)
		r = -errno;
	if (r < 0)
		unlinkat(dir_fd, temporary, 0);
	else if (fsync(dir_fd) < 0)
		r = -errno;
	if (r < 0)
		return error_set(error, ERROR_STORE_FAILED, "%s: cannot write: %s", name,
				 strerror(-r));
	return 0;
}
