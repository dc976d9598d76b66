/* SPDX-License-Identifier: MIT */
/* Deleting what was stored. Only a file that reads as intact may go: the rest is someone's clue. */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/log.h"
#include "store/private.h"

/* Leaves room in a file's name for the number before it. */
#define KEPT_NAME_MAX 200

/* Finds a free name such as damaged/1-64x48-color-0001.png. */
static int choose_name(int root_fd, const char *path, char kept[PATH_MAX])
{
	struct stat status;

	for (unsigned number = 1;; number++) {
		snprintf(kept, PATH_MAX, DAMAGED_FOLDER "/%u-%.*s", number, KEPT_NAME_MAX, path);
		for (char *slash; (slash = strchr(kept + sizeof(DAMAGED_FOLDER), '/'));)
			*slash = '-';
		if (fstatat(root_fd, kept, &status, AT_SYMLINK_NOFOLLOW) < 0)
			return errno == ENOENT ? 0 : -errno;
	}
}

static int keep(struct store *store, int dir_fd, const char *folder, const char *path, bool move,
		const char *reason)
{
	AUTO_CLOSE int damaged_fd = -1;
	char kept[PATH_MAX];
	int r = tree_make_parents(store->root_fd, DAMAGED_FOLDER "/");

	if (r == 0 && fsync(store->root_fd) < 0)
		r = -errno;
	if (r == 0)
		r = choose_name(store->root_fd, path, kept);
	if (r == 0 && move)
		r = renameat(dir_fd, path, store->root_fd, kept) < 0 ? -errno : 0;
	else if (r == 0)
		r = tree_link(dir_fd, path, store->root_fd, kept);
	if (r < 0)
		return r;
	log_warning("%s/%s%s is kept as %s: %s", store->path, folder, path, kept, reason);
	if (move)
		return tree_sync_one(store->root_fd, DAMAGED_FOLDER);
	damaged_fd = tree_open(store->root_fd, DAMAGED_FOLDER);
	return damaged_fd < 0 ? damaged_fd : tree_sync(damaged_fd);
}

int store_keep_if_damaged(struct store *store, int dir_fd, const char *folder, const char *path)
{
	struct error reason;
	struct stat status;

	if (fstatat(dir_fd, path, &status, AT_SYMLINK_NOFOLLOW) < 0)
		return errno == ENOENT ? 0 : -errno;
	if (layout_check(dir_fd, path, &reason) == 0)
		return 0;
	return keep(store, dir_fd, folder, path, !S_ISREG(status.st_mode), reason.message);
}

static bool lives_on(const struct store *store, int retired_fd, const char *path)
{
	struct stat old, new;

	return fstatat(retired_fd, path, &old, AT_SYMLINK_NOFOLLOW) == 0 &&
	       fstatat(store->content_fd, path, &new, AT_SYMLINK_NOFOLLOW) == 0 &&
	       old.st_dev == new.st_dev &&old.st_ino == new.st_ino;
}

static int discard(int retired_fd, const char *path, bool is_folder, void *userdata)
{
	struct store *store = userdata;
	struct error reason;

	if (!is_folder && !layout_is_unfinished(path) && !lives_on(store, retired_fd, path) &&
	    layout_check(retired_fd, path, &reason) < 0)
		return keep(store, retired_fd, CONTENT_FOLDER "/", path, true, reason.message);
	return unlinkat(retired_fd, path, is_folder ? AT_REMOVEDIR : 0) < 0 ? -errno : 0;
}

int store_tidy(struct store *store, struct error *error)
{
	AUTO_CLOSE int fd = -1;
	/* This puts the old content back if it is all there is, and else makes sure of the new. */
	int r = store_prepare(store, error);

	if (r < 0)
		return r;
	fd = tree_open(store->root_fd, RETIRED_FOLDER);
	if (fd == -ENOENT)
		return 0;
	r = fd < 0 ? fd : tree_walk(fd, discard, store);
	if (r == 0 && unlinkat(store->root_fd, RETIRED_FOLDER, AT_REMOVEDIR) < 0)
		r = -errno;
	if (r < 0)
		return error_set(error, ERROR_STORE_FAILED,
				 "cannot remove %s/" RETIRED_FOLDER ": %s", store->path,
				 strerror(-r));
	return 0;
}
