/* SPDX-License-Identifier: MIT */
/* Opening a store, and making it fit to be written. */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/parse.h"
#include "store/private.h"

#define FORMAT_WORDS "oledd store format "
#define FORMAT_BYTES_MAX (4 * KIB)

static void refuse_writes(struct store *store, const char *what, const char *why)
{
	if (!store->refuses_writes)
		error_format(&store->refusal, ERROR_STORE_FAILED, "the store %s %s: %s",
			     store->path, what, why);
	store->refuses_writes = true;
}

static int open_root(const char *path)
{
	char inside[PATH_MAX];
	int r, fd = tree_open(AT_FDCWD, path);

	if (fd != -ENOENT)
		return fd;
	snprintf(inside, sizeof(inside), "%s/", path);
	r = tree_make_parents(AT_FDCWD, inside);
	return r < 0 ? r : tree_open(AT_FDCWD, path);
}

static int open_content(struct store *store)
{
	int fd = tree_open(store->root_fd, CONTENT_FOLDER);

	/* A commit got no further than moving the old content aside, so that still holds. */
	return fd == -ENOENT ? tree_open(store->root_fd, RETIRED_FOLDER) : fd;
}

/* Returns the format's number, 0 if there is no such file, or -1. */
static int read_format(const struct store *store)
{
	AUTO_BUFFER struct buffer text = { 0 };
	int format, r = file_read(store->root_fd, FORMAT_FILE, FORMAT_BYTES_MAX, &text, NULL);
	char *line = (char *)text.data;

	if (r < 0)
		return r == -ENOENT ? 0 : -1;
	if (strncmp(line, FORMAT_WORDS, strlen(FORMAT_WORDS)) != 0 ||
	    parse_int(strsep(&line, "\r\n") + strlen(FORMAT_WORDS), 1, INT_MAX, &format, NULL) < 0)
		return -1;
	return format;
}

static int open_folders(struct store *store, struct error *error)
{
	int format;

	store->root_fd = open_root(store->path);
	if (store->root_fd < 0) {
		refuse_writes(store, "could not be opened at the start", strerror(-store->root_fd));
		return 0;
	}
	if (flock(store->root_fd, LOCK_EX | LOCK_NB) < 0) {
		if (errno == EWOULDBLOCK)
			return error_set(error, ERROR_BUSY,
					 "the store %s is in use by another oledd", store->path);
		refuse_writes(store, "could not be locked", strerror(errno));
	}
	format = read_format(store);
	if (format > STORE_FORMAT)
		return error_set(
			error, ERROR_UNSUPPORTED,
			"the store %s has format %d, from a newer version of oledd; this one "
			"reads format %d",
			store->path, format, STORE_FORMAT);
	store->format = MAX(format, 0);

	store->content_fd = open_content(store);
	if (store->content_fd < 0 && store->content_fd != -ENOENT)
		refuse_writes(store, "has content that could not be opened at the start",
			      strerror(-store->content_fd));
	/* It might be newer, so it is read as well as can be, and left alone. */
	if (format < 0 || (format == 0 && store->content_fd >= 0))
		refuse_writes(store, "has a missing or damaged file \"" FORMAT_FILE "\"",
			      "restore it, and restart oledd");
	return 0;
}

int store_open(const char *path, struct store **ret, struct error *error)
{
	AUTO(store_close) struct store *store = malloc(sizeof(*store));
	int r;

	if (!store)
		return error_no_memory(error);
	*store = (struct store){ .path = strdup(path),
				 .root_fd = -1,
				 .content_fd = -1,
				 .changed = STORE_ALL,
				 .all_written = true };
	if (!store->path)
		return error_no_memory(error);
	r = open_folders(store, error);
	if (r < 0)
		return r;
	*ret = TAKE(store);
	return 0;
}

void block_file_forget(struct block_file *file)
{
	block_table_clear(&file->table);
	buffer_clear(&file->bytes);
}

void store_close(struct store *store)
{
	if (!store)
		return;
	for (int set = 0; set < BLOCK_SET_COUNT; set++)
		block_file_forget(&store->block_files[set]);
	close_and_reset(&store->content_fd);
	close_and_reset(&store->root_fd);
	free(store->path);
	free(store);
}

const char *store_path(const struct store *store)
{
	return store->path;
}

int store_write_failed(const char *store_path, int r, struct error *error)
{
	return error_set(error, ERROR_STORE_FAILED, "cannot write to the store %s: %s", store_path,
			 strerror(-r));
}

static int check_refusal(const struct store *store, struct error *error)
{
	if (store->refuses_writes)
		return error_set(error, ERROR_STORE_FAILED, "%s", store->refusal.message);
	return 0;
}

int store_check_writable(const struct store *store, struct error *error)
{
	int r = check_refusal(store, error);

	if (r == 0 && faccessat(store->root_fd, ".", W_OK, 0) < 0)
		return store_write_failed(store->path, -errno, error);
	return r;
}

int store_raise_format(struct store *store, int format, struct error *error)
{
	char text[sizeof(FORMAT_WORDS) + 16];
	int r, length = snprintf(text, sizeof(text), FORMAT_WORDS "%d\n", format);

	if (store->format >= format)
		return 0;
	/* The store's own folder may be new. The one above need not be readable, though. */
	r = tree_sync_one(store->root_fd, "..");
	if (r < 0 && r != -EACCES && r != -EROFS && r != -EINVAL)
		return store_write_failed(store->path, r, error);
	r = file_replace(store->root_fd, FORMAT_FILE, text, length, error);
	if (r < 0)
		error_prefix(error, "the store %s", store->path);
	else
		store->format = format;
	return r;
}

static int place_content(struct store *store)
{
	struct stat status;

	if (store->content_fd < 0) {
		if (mkdirat(store->root_fd, CONTENT_FOLDER, 0755) < 0 && errno != EEXIST)
			return -errno;
		store->content_fd = tree_open(store->root_fd, CONTENT_FOLDER);
		return MIN(store->content_fd, 0);
	}
	if (fstatat(store->root_fd, CONTENT_FOLDER, &status, 0) == 0)
		return 0;
	if (errno != ENOENT ||
	    renameat(store->root_fd, RETIRED_FOLDER, store->root_fd, CONTENT_FOLDER) < 0)
		return -errno;
	return 0;
}

static int sweep(int root_fd, const char *name, UNUSED bool is_folder, UNUSED void *userdata)
{
	return strncmp(name, STAGING_PREFIX, strlen(STAGING_PREFIX)) == 0
		       ? tree_remove(root_fd, name)
		       : 0;
}

int store_prepare(struct store *store, struct error *error)
{
	int r = check_refusal(store, error);

	if (r == 0)
		r = store_raise_format(store, 1, error);
	if (r < 0 || store->prepared)
		return r;
	r = place_content(store);
	/* An earlier run may have been killed between a rename and its fsync. */
	if (r == 0 && (fsync(store->root_fd) < 0 || fsync(store->content_fd) < 0))
		r = -errno;
	if (r == 0 && !store->swept)
		r = tree_list(store->root_fd, ".", sweep, NULL);
	if (r < 0)
		return store_write_failed(store->path, r, error);
	store->prepared = store->swept = true;
	return 0;
}
