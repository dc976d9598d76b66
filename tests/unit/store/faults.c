/* SPDX-License-Identifier: MIT */
#include "faults.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/cleanup.h"
#include "base/macro.h"
#include "base/tree.h"

#define WRAP(type, name, ...)            \
	type __real_##name(__VA_ARGS__); \
	type __wrap_##name(__VA_ARGS__); \
	type __wrap_##name(__VA_ARGS__)

struct faults faults;

/* Volatile, since the compiler is told that the C library never calls back into this file. */
static volatile bool active;
static ino_t unsynced[1024];
static size_t unsynced_count;
/* The folder whose sync makes the last exchange of content durable. */
static ino_t exchanged_in;

void faults_start(struct faults wanted)
{
	faults = wanted;
	unsynced_count = exchanged_in = 0;
	active = true;
}

void faults_stop(void)
{
	active = false;
}

static bool fails(bool writes)
{
	if (!active)
		return false;
	faults.calls++;
	faults.writing_calls += writes;
	if (faults.fault == FAULT_NONE || faults.calls < faults.at_call)
		return false;
	if (faults.fault == FAULT_KILL)
		_exit(KILLED_STATUS);
	errno = faults.error;
	return faults.calls == faults.at_call || (faults.fault == FAULT_ONWARDS && writes);
}

static ino_t inode_of(int dir_fd, const char *path)
{
	bool was_active = active;
	int saved_errno = errno;
	struct stat status = { 0 };

	active = false;
	fstatat(dir_fd, path, &status, AT_EMPTY_PATH);
	active = was_active;
	errno = saved_errno;
	return status.st_ino;
}

static ino_t folder_of(int dir_fd, const char *path)
{
	const char *slash = strrchr(path, '/');
	char folder[PATH_MAX];

	snprintf(folder, sizeof(folder), "%.*s", slash ? (int)(slash - path) : 0, path);
	return inode_of(dir_fd, folder);
}

static bool is_unsynced(ino_t inode)
{
	for (size_t i = 0; i < unsynced_count; i++)
		if (unsynced[i] == inode)
			return true;
	return false;
}

static void mark_unsynced(ino_t inode)
{
	if (!active || is_unsynced(inode))
		return;
	if (unsynced_count == ARRAY_SIZE(unsynced))
		abort();
	unsynced[unsynced_count++] = inode;
}

static int changed_folder(int result, int dir_fd, const char *path)
{
	if (result >= 0)
		mark_unsynced(folder_of(dir_fd, path));
	return result;
}

static int object_if_unsynced(int top_fd, const char *path, UNUSED bool is_folder,
			      UNUSED void *userdata)
{
	return is_unsynced(inode_of(top_fd, path)) ? -EAGAIN : 0;
}

static bool is_durable(int dir_fd, const char *path)
{
	bool durable, was_active = active;
	int fd;

	active = false;
	fd = tree_open(dir_fd, path);
	durable = !is_unsynced(inode_of(dir_fd, path)) &&
		  (fd < 0 || tree_walk(fd, object_if_unsynced, NULL) == 0);
	close_and_reset(&fd);
	active = was_active;
	return durable;
}

bool faults_all_is_durable(const char *store_path)
{
	char content[PATH_MAX];

	snprintf(content, sizeof(content), "%s/content", store_path);
	return !is_unsynced(inode_of(AT_FDCWD, store_path)) && is_durable(AT_FDCWD, content);
}

WRAP(int, openat64, int dir_fd, const char *path, int flags, ...)
{
	va_list arguments;
	mode_t mode;

	va_start(arguments, flags);
	mode = flags & O_CREAT ? va_arg(arguments, mode_t) : 0;
	va_end(arguments);
	if (fails(flags & O_CREAT))
		return -1;
	faults.pictures_opened += active && strstr(path, ".png");
	if (flags & O_CREAT)
		return changed_folder(__real_openat64(dir_fd, path, flags, mode), dir_fd, path);
	return __real_openat64(dir_fd, path, flags);
}

WRAP(ssize_t, write, int fd, const void *bytes, size_t size)
{
	if (fd <= STDERR_FILENO)
		return __real_write(fd, bytes, size);
	if (active && faults.fault != FAULT_NONE && faults.calls + 1 == faults.at_call &&
	    __real_write(fd, bytes, size / 2) < 0)
		abort();
	if (fails(true))
		return -1;
	mark_unsynced(inode_of(fd, ""));
	return __real_write(fd, bytes, size);
}

/* Never the real one: the model above stands in for the disk, and thousands of trials stay quick.
 */
WRAP(int, fsync, int fd)
{
	ino_t inode = inode_of(fd, "");

	if (fails(true))
		return -1;
	for (size_t i = 0; i < unsynced_count; i++)
		if (unsynced[i] == inode)
			unsynced[i] = unsynced[--unsynced_count];
	if (inode == exchanged_in)
		exchanged_in = 0;
	return 0;
}

WRAP(int, syncfs, UNUSED int fd)
{
	if (fails(true))
		return -1;
	unsynced_count = 0;
	faults.whole_syncs++;
	return 0;
}

WRAP(int, sync_file_range, UNUSED int fd, UNUSED off64_t offset, UNUSED off64_t size,
     UNUSED unsigned flags)
{
	return fails(true) ? -1 : 0;
}

static bool is_staging(int fd)
{
	char link[32], target[PATH_MAX] = "";

	snprintf(link, sizeof(link), "/proc/self/fd/%d", fd);
	return readlink(link, target, sizeof(target) - 1) > 0 && strstr(target, "/staging.");
}

WRAP(int, renameat, int from_fd, const char *from, int to_fd, const char *to)
{
	if (fails(true))
		return -1;
	if (active && !is_staging(to_fd) && !is_durable(from_fd, from))
		faults.out_of_order = true;
	if (strncmp(from, "staging.", strlen("staging.")) == 0)
		exchanged_in = inode_of(to_fd, "");
	return changed_folder(__real_renameat(from_fd, from, to_fd, to), to_fd, to);
}

WRAP(int, renameat2, int from_fd, const char *from, int to_fd, const char *to, unsigned flags)
{
	int r;

	if (fails(true))
		return -1;
	errno = EINVAL;
	if (active && faults.no_links)
		return -1;
	if (active && !is_durable(from_fd, from))
		faults.out_of_order = true;
	r = changed_folder(__real_renameat2(from_fd, from, to_fd, to, flags), to_fd, to);
	if (r == 0)
		exchanged_in = inode_of(to_fd, "");
	return r;
}

WRAP(int, linkat, int from_fd, const char *from, int to_fd, const char *to, int flags)
{
	if (fails(true))
		return -1;
	errno = EPERM;
	if (active && faults.no_links)
		return -1;
	return changed_folder(__real_linkat(from_fd, from, to_fd, to, flags), to_fd, to);
}

WRAP(int, mkdirat, int dir_fd, const char *path, mode_t mode)
{
	return fails(true) ? -1 : changed_folder(__real_mkdirat(dir_fd, path, mode), dir_fd, path);
}

WRAP(int, unlinkat, int dir_fd, const char *path, int flags)
{
	if (fails(true))
		return -1;
	if (active && exchanged_in && !is_staging(dir_fd) && !strstr(path, "staging."))
		faults.out_of_order = true;
	return changed_folder(__real_unlinkat(dir_fd, path, flags), dir_fd, path);
}

WRAP(int, close, int fd)
{
	bool failed = fails(false);

	return __real_close(fd) < 0 || failed ? -1 : 0;
}

WRAP(int, flock, int fd, int operation)
{
	return fails(false) ? -1 : __real_flock(fd, operation);
}

WRAP(int, fstat64, int fd, struct stat64 *status)
{
	return fails(false) ? -1 : __real_fstat64(fd, status);
}

WRAP(int, fstatat64, int dir_fd, const char *path, struct stat64 *status, int flags)
{
	return fails(false) ? -1 : __real_fstatat64(dir_fd, path, status, flags);
}

WRAP(int, poll, struct pollfd *fds, nfds_t count, int timeout_ms)
{
	return fails(false) ? -1 : __real_poll(fds, count, timeout_ms);
}

WRAP(ssize_t, read, int fd, void *bytes, size_t size)
{
	return fails(false) ? -1 : __real_read(fd, bytes, size);
}

WRAP(struct dirent64 *, readdir64, DIR *folder)
{
	return fails(false) ? NULL : __real_readdir64(folder);
}
