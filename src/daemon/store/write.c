/* SPDX-License-Identifier: MIT */
/* Writes of a single file, which one rename makes whole. */
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/file.h"
#include "picture/png-file.h"
#include "store/private.h"
#include "store/seal.h"

int store_check_picture(int kind, unsigned address, const struct frame *frame, struct error *error)
{
	if (address < 1 || address > ADDRESS_MAX)
		return error_set(error, ERROR_INVALID_ARGUMENT, "an address is from 1 to %d",
				 ADDRESS_MAX);
	if (frame && !frame_suits(frame, kind_geometry(kind)))
		return error_set(error, ERROR_BAD_PICTURE, "the picture is not of the kind %s",
				 kind_name(kind));
	return 0;
}

int store_check_block(enum block_set set, unsigned address, const struct block *block,
		      struct error *error)
{
	if (address > ADDRESS_MAX || (address == SETUP_BLOCK_ADDRESS && set != BLOCKS_COLOR))
		return error_set(
			error, ERROR_INVALID_ARGUMENT,
			"an address is from 1 to %d, or 0 for the colour parts' set-up block",
			ADDRESS_MAX);
	if (block && block_get(block, BLOCK_ADDRESS) != address)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "a block starts with its own address: %04X for %u, not %04X",
				 address, address, block_get(block, BLOCK_ADDRESS));
	return 0;
}

static int replace(struct store *store, int dir_fd, const char *name, const struct buffer *bytes,
		   struct error *error)
{
	int r = file_replace(dir_fd, name, bytes->data, bytes->size, error);

	if (r < 0)
		error_prefix(error, "the store %s", store->path);
	return r;
}

static int put_picture(struct store *store, const char *path, int kind, const struct frame *frame,
		       struct error *error)
{
	AUTO_BUFFER struct buffer png = { 0 };
	AUTO_CLOSE int kind_fd = -1;
	int r = png_encode(frame, &png);

	if (r == 0)
		r = tree_make_parents(store->content_fd, path);
	/* Even if the folder was there: the run that made it may not have lived to do this. */
	if (r == 0 && fsync(store->content_fd) < 0)
		r = -errno;
	if (r == 0)
		r = kind_fd = tree_open(store->content_fd, kind_name(kind));
	if (r < 0)
		return store_write_failed(store->path, r, error);
	return replace(store, kind_fd, strchr(path, '/') + 1, &png, error);
}

static int remove_picture(struct store *store, const char *path, struct picture_id id,
			  struct error *error)
{
	int r = unlinkat(store->content_fd, path, 0) < 0 ? -errno : 0;

	if (r == -ENOENT)
		return error_set(error, ERROR_NOT_FOUND, "the store has no %s picture %u",
				 kind_name(id.kind), id.number);
	if (r == 0)
		r = tree_sync_one(store->content_fd, kind_name(id.kind));
	return r < 0 ? store_write_failed(store->path, r, error) : 0;
}

/* 0 for a file that is missing, and -1 for one that cannot be looked at. */
static int64_t inode_of(int dir_fd, const char *path)
{
	struct stat status;

	if (fstatat(dir_fd, path, &status, AT_SYMLINK_NOFOLLOW) == 0)
		return (int64_t)status.st_ino;
	return errno == ENOENT ? 0 : -1;
}

static int change_picture(struct store *store, const char *path, struct picture_id id,
			  const struct frame *frame, struct error *error)
{
	int r = store_keep_if_damaged(store, store->content_fd, CONTENT_FOLDER "/", path);

	if (r < 0)
		return store_write_failed(store->path, r, error);
	return frame ? put_picture(store, path, id.kind, frame, error)
		     : remove_picture(store, path, id, error);
}

int store_write_picture(struct store *store, int kind, unsigned address, const struct frame *frame,
			struct error *error)
{
	struct picture_id id = { kind, address };
	char path[LAYOUT_PATH_SIZE];
	int r = store_check_picture(kind, address, frame, error);
	int64_t before;

	if (r == 0)
		r = store_prepare(store, error);
	if (r < 0)
		return r;
	before = inode_of(store->content_fd, layout_picture_path(id, path));
	r = change_picture(store, path, id, frame, error);
	/* A write can still fail when the new file is in place. */
	if (r == 0 || before == -1 || inode_of(store->content_fd, path) != before) {
		store->changed |= STORE_PICTURES;
		bits_set(store->written.bits[kind], address, true);
	}
	return r;
}

int store_read_blocks_to_change(struct store *store, enum block_set set, struct block_table *table,
				struct error *error)
{
	char path[LAYOUT_PATH_SIZE];
	struct error reason;
	int r = layout_read_blocks(store->content_fd, set, table, &reason);

	if (r == 0 || r == -ENOENT || r == -EBADMSG)
		return 0;
	return error_set(error, ERROR_STORE_FAILED, "%s/" CONTENT_FOLDER "/%s: %s", store->path,
			 layout_blocks_path(set, path), reason.message);
}

/* For a file that is not as we left it. */
static int learn_blocks(struct store *store, enum block_set set, const char *path,
			struct error *error)
{
	struct block_file *file = &store->block_files[set];
	int r;

	block_file_forget(file);
	r = store_read_blocks_to_change(store, set, &file->table, error);
	if (r < 0)
		return r;
	r = layout_format_blocks(&file->table, &file->bytes);
	if (r == 0 && !layout_holds(store->content_fd, path, &file->bytes))
		r = store_keep_if_damaged(store, store->content_fd, CONTENT_FOLDER "/", path);
	return r < 0 ? store_write_failed(store->path, r, error) : 0;
}

static int change_block(struct store *store, enum block_set set, unsigned address,
			const struct block *block, struct error *error)
{
	struct block_file *file = &store->block_files[set];
	char path[LAYOUT_PATH_SIZE];
	int r = 0;

	if (!layout_holds(store->content_fd, layout_blocks_path(set, path), &file->bytes))
		r = learn_blocks(store, set, path, error);
	if (r < 0)
		return r;
	if (!block && !block_table_find(&file->table, address))
		return error_set(error, ERROR_NOT_FOUND, "the store has no %s block %u",
				 block_set_names[set], address);
	if (layout_change_block(&file->table, address, block, &file->bytes) < 0 ||
	    (block && block_table_put(&file->table, block) < 0))
		return error_no_memory(error);
	if (!block)
		block_table_remove(&file->table, address);
	store->changed |= STORE_BLOCKS;
	return replace(store, store->content_fd, path, &file->bytes, error);
}

int store_write_block(struct store *store, enum block_set set, unsigned address,
		      const struct block *block, struct error *error)
{
	int r = store_check_block(set, address, block, error);

	if (r == 0)
		r = store_prepare(store, error);
	if (r < 0)
		return r;
	r = change_block(store, set, address, block, error);
	if (r < 0)
		block_file_forget(&store->block_files[set]);
	return r;
}

int store_write_kit_code(struct store *store, uint8_t code, struct error *error)
{
	AUTO_BUFFER struct buffer bytes = { 0 };
	int r = store_prepare(store, error);

	if (r < 0)
		return r;
	r = layout_format_kit_code(code, &bytes);
	if (r == 0)
		r = store_keep_if_damaged(store, store->root_fd, "", KIT_CODE_FILE);
	if (r < 0)
		return store_write_failed(store->path, r, error);
	store->changed |= STORE_KIT_CODE;
	return replace(store, store->root_fd, KIT_CODE_FILE, &bytes, error);
}

int store_write_kept_values(struct store *store, const char *text, struct error *error)
{
	AUTO_BUFFER struct buffer bytes = { 0 };
	int r = store_prepare(store, error);

	if (r < 0)
		return r;
	r = seal_text(text, &bytes);
	if (r == 0)
		r = store_keep_if_damaged(store, store->root_fd, "", KEPT_VALUES_FILE);
	if (r < 0)
		return store_write_failed(store->path, r, error);
	return replace(store, store->root_fd, KEPT_VALUES_FILE, &bytes, error);
}
