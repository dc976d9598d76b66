/* SPDX-License-Identifier: MIT */
#include "base/tree.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/cleanup.h"
#include "base/file.h"

#define COPY_BYTES_MAX (64 * MIB)
/* Each fsync() flushes the device, which is slow on an SD card. Past this many files it is quicker
 * to sync the whole file system once, though that waits for other programs' writes too. */
#define SYNC_EACH_MAX 64

DEFINE_AUTO(DIR *, closedir)

struct walk {
	tree_visit_fn visit;
	void *userdata;
	int depth;
};

int tree_open(int dir_fd, const char *path)
{
	int fd = openat(dir_fd, path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

static int visit_entry(int top_fd, const char *folder, const struct dirent *entry,
		       tree_visit_fn visit, void *userdata)
{
	bool at_top = strcmp(folder, ".") == 0, is_folder = entry->d_type == DT_DIR;
	char path[PATH_MAX];
	struct stat status;

	if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
		return 0;
	snprintf(path, sizeof(path), "%s%s%s", at_top ? "" : folder, at_top ? "" : "/",
		 entry->d_name);
	if (entry->d_type == DT_UNKNOWN) {
		if (fstatat(top_fd, path, &status, AT_SYMLINK_NOFOLLOW) < 0)
			return -errno;
		is_folder = S_ISDIR(status.st_mode);
	}
	return visit(top_fd, path, is_folder, userdata);
}

int tree_list(int top_fd, const char *path, tree_visit_fn visit, void *userdata)
{
	AUTO_CLOSE int fd = tree_open(top_fd, path);
	AUTO(closedir) DIR *folder = NULL;
	int r = 0;

	if (fd < 0)
		return fd == -ENOENT ? 0 : fd;
	folder = fdopendir(fd);
	if (!folder)
		return -errno;
	TAKE_FD(fd);
	while (r == 0) {
		const struct dirent *entry;

		errno = 0;
		entry = readdir(folder);
		if (!entry)
			return -errno;
		r = visit_entry(top_fd, path, entry, visit, userdata);
	}
	return r;
}

static int descend(int top_fd, const char *path, bool is_folder, void *userdata)
{
	struct walk *walk = userdata, inner = { walk->visit, walk->userdata, walk->depth + 1 };
	int r = 0;

	if (is_folder)
		r = inner.depth > TREE_DEPTH_MAX ? -ELOOP
						 : tree_list(top_fd, path, descend, &inner);
	return r < 0 ? r : walk->visit(top_fd, path, is_folder, walk->userdata);
}

int tree_walk(int top_fd, tree_visit_fn visit, void *userdata)
{
	return tree_list(top_fd, ".", descend, &(struct walk){ visit, userdata });
}

static int remove_one(int top_fd, const char *path, bool is_folder, UNUSED void *userdata)
{
	return unlinkat(top_fd, path, is_folder ? AT_REMOVEDIR : 0) < 0 ? -errno : 0;
}

int tree_remove(int dir_fd, const char *path)
{
	struct stat status;

	if (fstatat(dir_fd, path, &status, AT_SYMLINK_NOFOLLOW) < 0)
		return errno == ENOENT ? 0 : -errno;
	return descend(dir_fd, path, S_ISDIR(status.st_mode), &(struct walk){ remove_one });
}

int tree_sync_one(int dir_fd, const char *path)
{
	AUTO_CLOSE int fd = openat(dir_fd, path, O_RDONLY | O_CLOEXEC);

	return fd < 0 || fsync(fd) < 0 ? -errno : 0;
}

/* Reports a failed write, which syncfs() does only since Linux 5.8. Makes nothing durable. */
static int wait_for_writes(int dir_fd, const char *path)
{
	AUTO_CLOSE int fd = openat(dir_fd, path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		return -errno;
	if (sync_file_range(fd, 0, 0,
			    SYNC_FILE_RANGE_WAIT_BEFORE | SYNC_FILE_RANGE_WRITE |
				    SYNC_FILE_RANGE_WAIT_AFTER) == 0)
		return 0;
	return errno == ENOSYS ? tree_sync_one(dir_fd, path) : -errno;
}

static int sync_if_new(int top_fd, const char *path, bool is_folder, void *userdata)
{
	size_t *count = userdata;
	struct stat status;

	if (is_folder)
		return tree_sync_one(top_fd, path);
	if (fstatat(top_fd, path, &status, AT_SYMLINK_NOFOLLOW) < 0)
		return -errno;
	if (!S_ISREG(status.st_mode) || status.st_nlink > 1)
		return 0;
	return ++*count > SYNC_EACH_MAX ? wait_for_writes(top_fd, path)
					: tree_sync_one(top_fd, path);
}

int tree_sync(int top_fd)
{
	size_t count = 0;
	int r = tree_walk(top_fd, sync_if_new, &count);

	if (r == 0 && count > SYNC_EACH_MAX && syncfs(top_fd) < 0)
		r = -errno;
	return r < 0 ? r : tree_sync_one(top_fd, ".");
}

int tree_make_parents(int dir_fd, const char *path)
{
	char parent[PATH_MAX];

	for (const char *slash = path; *slash && (slash = strchr(slash + 1, '/'));) {
		snprintf(parent, sizeof(parent), "%.*s", (int)(slash - path), path);
		if (mkdirat(dir_fd, parent, 0755) < 0 && errno != EEXIST)
			return -errno;
	}
	return 0;
}

static int create(int dir_fd, const char *path)
{
	int fd = openat(dir_fd, path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644);

	return fd < 0 ? -errno : fd;
}

int tree_write(int dir_fd, const char *path, const void *bytes, size_t size)
{
	AUTO_CLOSE int fd = create(dir_fd, path);
	int r;

	if (fd == -ENOENT) {
		r = tree_make_parents(dir_fd, path);
		fd = r < 0 ? r : create(dir_fd, path);
	}
	if (fd < 0)
		return fd;
	r = write_all(fd, bytes, size);
	if (r < 0) {
		unlinkat(dir_fd, path, 0);
		return r;
	}
	/* Only a hint: with all files on their way, the later fsync of each has little to wait for.
	 */
	sync_file_range(fd, 0, 0, SYNC_FILE_RANGE_WRITE);
	return 0;
}

static int link_only(int from_fd, const char *from, int to_fd, const char *to)
{
	return linkat(from_fd, from, to_fd, to, 0) < 0 ? -errno : 0;
}

int tree_link(int from_fd, const char *from, int to_fd, const char *to)
{
	AUTO_BUFFER struct buffer bytes = { 0 };
	int r = link_only(from_fd, from, to_fd, to);

	if (r == -ENOENT) {
		r = tree_make_parents(to_fd, to);
		if (r == 0)
			r = link_only(from_fd, from, to_fd, to);
	}
	/* FAT has no links, and Linux allows none to a file that root restored from a backup. */
	if (r != -EPERM && r != -EOPNOTSUPP && r != -EXDEV && r != -EMLINK)
		return r;
	r = file_read(from_fd, from, COPY_BYTES_MAX, &bytes, NULL);
	return r < 0 ? r : tree_write(to_fd, to, bytes.data, bytes.size);
}
