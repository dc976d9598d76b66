/* SPDX-License-Identifier: MIT */
/* Writes of a single file, which one rename makes whole. */
#include <fcntl.h>
#include <stdio.h>

#include "base/file.h"
#include "picture/png-file.h"
#include "store/private.h"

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

int store_write_picture(struct store *store, int kind, unsigned address, const struct frame *frame,
			struct error *error)
{
	struct picture_id id = { kind, address };
	char path[LAYOUT_PATH_SIZE];
	int r = store_check_picture(kind, address, frame, error);

	if (r == 0)
		r = store_prepare(store, error);
	if (r < 0)
		return r;
	r = store_keep_if_damaged(store, store->content_fd, CONTENT_FOLDER "/",
				  layout_picture_path(id, path));
	if (r < 0)
		return store_write_failed(store->path, r, error);
	store->changed |= STORE_PICTURES;
	return frame ? put_picture(store, path, kind, frame, error)
		     : remove_picture(store, path, id, error);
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

int store_write_block(struct store *store, enum block_set set, unsigned address,
		      const struct block *block, struct error *error)
{
	AUTO_BLOCK_TABLE struct block_table table = { 0 };
	AUTO_BUFFER struct buffer bytes = { 0 };
	char path[LAYOUT_PATH_SIZE];
	int r = store_check_block(set, address, block, error);

	if (r == 0)
		r = store_prepare(store, error);
	if (r == 0)
		r = store_read_blocks_to_change(store, set, &table, error);
	if (r < 0)
		return r;
	if (block)
		r = block_table_put(&table, block);
	else if (block_table_find(&table, address))
		block_table_remove(&table, address);
	else
		return error_set(error, ERROR_NOT_FOUND, "the store has no %s block %u",
				 block_set_names[set], address);
	if (r == 0)
		r = layout_format_blocks(&table, &bytes);
	if (r == 0)
		r = store_keep_if_damaged(store, store->content_fd, CONTENT_FOLDER "/",
					  layout_blocks_path(set, path));
	if (r < 0)
		return store_write_failed(store->path, r, error);
	store->changed |= STORE_BLOCKS;
	return replace(store, store->content_fd, path, &bytes, error);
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
