/* SPDX-License-Identifier: MIT */
/*
 * A transaction is a folder that becomes the content. It gathers the new files; the commit links
 * into it the stored files that stay, waits for the disk, and exchanges the folders. That takes two
 * renames, which every file system has: between them the old content still counts.
 */
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>

#include "picture/png-file.h"
#include "states/bundle.h"
#include "store/private.h"

#define NEW_DECK_FOLDER DECK_FOLDER UNFINISHED_SUFFIX

struct transaction {
	/* The store's, which never change: so gathering may overlap with the store's own calls. */
	const char *store_path;
	int root_fd;

	char name[32];
	int fd; /* -1 once it is the content */
	size_t bytes;
	int fault; /* of a step that could not be undone; such a transaction cannot be committed */
	unsigned parts;
	int format; /* that its deck needs, or 0 */
	bool erases;
	/* What it writes or removes, so that the stored one does not stay. */
	struct picture_set pictures;
	uint8_t addresses[BLOCK_SET_COUNT][BITS_SIZE(ADDRESS_MAX)];
	struct block_table blocks[BLOCK_SET_COUNT];
};

int store_begin(struct store *store, struct transaction **ret, struct error *error)
{
	AUTO(transaction_free) struct transaction *transaction = NULL;
	int r = store_prepare(store, error);

	if (r < 0)
		return r;
	transaction = calloc(1, sizeof(*transaction));
	if (!transaction)
		return error_no_memory(error);
	transaction->store_path = store->path;
	transaction->root_fd = store->root_fd;
	snprintf(transaction->name, sizeof(transaction->name), STAGING_PREFIX "%u",
		 ++store->last_staging);
	transaction->fd = mkdirat(store->root_fd, transaction->name, 0755) < 0
				  ? -errno
				  : tree_open(store->root_fd, transaction->name);
	if (transaction->fd < 0)
		return store_write_failed(store->path, transaction->fd, error);
	*ret = TAKE(transaction);
	return 0;
}

static void forget_blocks(struct transaction *transaction)
{
	for (int set = 0; set < BLOCK_SET_COUNT; set++)
		block_table_clear(&transaction->blocks[set]);
}

void transaction_free(struct transaction *transaction)
{
	if (!transaction)
		return;
	/* Whatever this leaves is swept away by the first write of the next run. */
	tree_remove(transaction->root_fd, transaction->name);
	close_and_reset(&transaction->fd);
	forget_blocks(transaction);
	free(transaction);
}

static int gather(struct transaction *transaction, const char *path, const struct buffer *bytes,
		  struct error *error)
{
	int r;

	if (bytes->size > TRANSACTION_BYTES_MAX - transaction->bytes)
		return error_set(error, ERROR_TOO_LARGE, "a transaction holds at most %zu MiB",
				 TRANSACTION_BYTES_MAX / MIB);
	r = tree_write(transaction->fd, path, bytes->data, bytes->size);
	if (r < 0)
		return store_write_failed(transaction->store_path, r, error);
	transaction->bytes += bytes->size;
	return 0;
}

/* Writes over an earlier picture of this transaction only when the new one is whole. */
static int gather_picture(struct transaction *transaction, const char *path,
			  const struct frame *frame, struct error *error)
{
	char unfinished[LAYOUT_PATH_SIZE + sizeof(UNFINISHED_SUFFIX)];
	AUTO_BUFFER struct buffer png = { 0 };
	int r;

	if (png_encode(frame, &png) < 0)
		return error_no_memory(error);
	snprintf(unfinished, sizeof(unfinished), "%s" UNFINISHED_SUFFIX, path);
	r = gather(transaction, unfinished, &png, error);
	if (r == 0 && renameat(transaction->fd, unfinished, transaction->fd, path) < 0) {
		r = store_write_failed(transaction->store_path, -errno, error);
		unlinkat(transaction->fd, unfinished, 0);
	}
	return r;
}

int transaction_write_picture(struct transaction *transaction, int kind, unsigned address,
			      const struct frame *frame, struct error *error)
{
	char path[LAYOUT_PATH_SIZE];
	int r = store_check_picture(kind, address, frame, error);

	if (r < 0)
		return r;
	layout_picture_path((struct picture_id){ kind, address }, path);
	if (frame)
		r = gather_picture(transaction, path, frame, error);
	else if (unlinkat(transaction->fd, path, 0) < 0 && errno != ENOENT)
		r = store_write_failed(transaction->store_path, -errno, error);
	if (r < 0)
		return r;
	bits_set(transaction->pictures.bits[kind], address, true);
	transaction->parts |= STORE_PICTURES;
	return 0;
}

int transaction_write_block(struct transaction *transaction, enum block_set set, unsigned address,
			    const struct block *block, struct error *error)
{
	int r = store_check_block(set, address, block, error);

	if (r < 0)
		return r;
	if (!block)
		block_table_remove(&transaction->blocks[set], address);
	else if (block_table_put(&transaction->blocks[set], block) < 0)
		return error_no_memory(error);
	bits_set(transaction->addresses[set], address, true);
	transaction->parts |= STORE_BLOCKS;
	return 0;
}

static int spoil(struct transaction *transaction, int r, struct error *error)
{
	transaction->fault = r;
	return store_write_failed(transaction->store_path, r, error);
}

static int remove_entry(int fd, const char *name, UNUSED bool is_folder, UNUSED void *userdata)
{
	return tree_remove(fd, name);
}

int transaction_erase(struct transaction *transaction, struct error *error)
{
	int r = tree_list(transaction->fd, ".", remove_entry, NULL);

	if (r < 0)
		return spoil(transaction, r, error);
	forget_blocks(transaction);
	transaction->erases = true;
	transaction->format = 0;
	transaction->parts = STORE_PICTURES | STORE_BLOCKS | STORE_DECK;
	return 0;
}

bool transaction_erases(const struct transaction *transaction)
{
	return transaction->erases;
}

static int gather_deck_picture(int kind, unsigned number, const struct buffer *png, void *userdata,
			       struct error *error)
{
	char inner[LAYOUT_PATH_SIZE], path[LAYOUT_PATH_SIZE + sizeof(NEW_DECK_FOLDER)];

	snprintf(path, sizeof(path), NEW_DECK_FOLDER "/%s",
		 layout_picture_path((struct picture_id){ kind, number }, inner));
	return gather(userdata, path, png, error);
}

static int gather_deck(struct transaction *transaction, struct byte_reader *bundle,
		       struct error *error)
{
	AUTO(chart_free) struct chart *chart = NULL;
	AUTO_BUFFER struct buffer text = { 0 };
	int r = bundle_read(bundle, gather_deck_picture, transaction, &chart, error);

	if (r < 0)
		return r;
	if (layout_format_chart(chart, &text) < 0)
		return error_no_memory(error);
	r = gather(transaction, NEW_DECK_FOLDER "/" STATES_FILE, &text, error);
	if (r == 0)
		transaction->format = chart_format_number(chart);
	return r;
}

int transaction_load_deck(struct transaction *transaction, struct byte_reader *bundle,
			  struct error *error)
{
	int r = gather_deck(transaction, bundle, error);

	if (r < 0) {
		int undone = tree_remove(transaction->fd, NEW_DECK_FOLDER);

		if (undone < 0)
			transaction->fault = undone;
		return r;
	}
	r = tree_remove(transaction->fd, DECK_FOLDER);
	if (r == 0 && renameat(transaction->fd, NEW_DECK_FOLDER, transaction->fd, DECK_FOLDER) < 0)
		r = -errno;
	if (r < 0)
		return spoil(transaction, r, error);
	transaction->parts |= STORE_DECK;
	return 0;
}

static int merge_blocks(struct store *store, struct transaction *transaction, enum block_set set,
			struct error *error)
{
	AUTO_BLOCK_TABLE struct block_table stored = { 0 };
	struct block_table *table = &transaction->blocks[set];
	AUTO_BUFFER struct buffer bytes = { 0 };
	char path[LAYOUT_PATH_SIZE];
	int r = transaction->erases ? 0 : store_read_blocks_to_change(store, set, &stored, error);

	if (r < 0)
		return r;
	for (size_t i = 0; r == 0 && i < stored.count; i++)
		if (!bits_has(transaction->addresses[set],
			      block_get(&stored.blocks[i], BLOCK_ADDRESS)))
			r = block_table_put(table, &stored.blocks[i]);
	if (r < 0 || layout_format_blocks(table, &bytes) < 0)
		return error_no_memory(error);
	return table->count ? gather(transaction, layout_blocks_path(set, path), &bytes, error) : 0;
}

static bool is_replaced(const struct transaction *transaction, const char *path)
{
	char blocks[LAYOUT_PATH_SIZE];
	struct picture_id id;

	if (strncmp(path, DECK_FOLDER "/", sizeof(DECK_FOLDER)) == 0)
		return transaction->parts & STORE_DECK;
	for (int set = 0; set < BLOCK_SET_COUNT; set++)
		if (strcmp(path, layout_blocks_path(set, blocks)) == 0)
			return transaction->parts & STORE_BLOCKS;
	return layout_parse_picture_path(path, &id) &&
	       picture_set_has(&transaction->pictures, id.kind, id.number);
}

static int carry_over(int content_fd, const char *path, bool is_folder, void *userdata)
{
	struct transaction *transaction = userdata;
	int r;

	if (is_folder || layout_is_unfinished(path) || is_replaced(transaction, path))
		return 0;
	r = tree_link(content_fd, path, transaction->fd, path);
	/* A stray file where a folder now is stays behind, and is kept with the damaged ones. */
	return r == -EEXIST ? 0 : r;
}

static void note_changes(struct store *store, const struct transaction *transaction)
{
	store->changed |= transaction->parts;
	store->moved = true;
	store->all_written |= transaction->erases;
	for (int kind = 0; kind < kind_count(); kind++)
		for (size_t i = 0; i < sizeof(store->written.bits[0]); i++)
			store->written.bits[kind][i] |= transaction->pictures.bits[kind][i];
	for (int set = 0; transaction->parts & STORE_BLOCKS && set < BLOCK_SET_COUNT; set++)
		block_file_forget(&store->block_files[set]);
}

static int exchange_folders(struct store *store, struct transaction *transaction)
{
	int root_fd = store->root_fd;

	if (renameat(root_fd, CONTENT_FOLDER, root_fd, RETIRED_FOLDER) < 0)
		return -errno;
	store->prepared = false;
	if (renameat(root_fd, transaction->name, root_fd, CONTENT_FOLDER) < 0) {
		int r = -errno;

		store_prepare(store, NULL);
		return r;
	}
	close(store->content_fd);
	store->content_fd = TAKE_FD(transaction->fd);
	note_changes(store, transaction);
	if (fsync(root_fd) < 0)
		return -errno;
	store->prepared = true;
	return 0;
}

/*
 * A deck alone is one folder, so nothing else need be touched. The transaction becomes the retired
 * content first: whatever then lands in it is looked at before it is deleted, also after a crash.
 * Returns -EINVAL, with all as it was, on a file system that cannot exchange two folders.
 */
static int exchange_decks(struct store *store, struct transaction *transaction)
{
	int root_fd = store->root_fd, r = tree_sync(transaction->fd);

	if (r < 0)
		return r;
	store->prepared = false;
	if (renameat(root_fd, transaction->name, root_fd, RETIRED_FOLDER) < 0 || fsync(root_fd) < 0)
		return -errno;
	r = renameat2(transaction->fd, DECK_FOLDER, store->content_fd, DECK_FOLDER,
		      RENAME_EXCHANGE);
	if (r < 0 && errno == ENOENT)
		r = renameat(transaction->fd, DECK_FOLDER, store->content_fd, DECK_FOLDER);
	if (r < 0 && (errno == EINVAL || errno == ENOSYS))
		return renameat(root_fd, RETIRED_FOLDER, root_fd, transaction->name) < 0 ? -errno
											 : -EINVAL;
	if (r < 0)
		return -errno;
	store->changed |= STORE_DECK;
	store->prepared = fsync(store->content_fd) == 0;
	return store->prepared ? 0 : -errno;
}

int store_commit(struct store *store, struct transaction *transaction, struct error *error)
{
	int r;

	if (transaction->fault < 0)
		return store_write_failed(store->path, transaction->fault, error);
	if (transaction->parts == 0)
		return 0;
	r = store_tidy(store, error);
	/* First, so that no older daemon can meet a deck that it would take for damaged. */
	if (r == 0)
		r = store_raise_format(store, transaction->format, error);
	if (r == 0 && transaction->parts == STORE_DECK) {
		int exchanged = exchange_decks(store, transaction);

		if (exchanged != -EINVAL)
			return exchanged < 0 ? store_write_failed(store->path, exchanged, error)
					     : 0;
	}
	for (int set = 0; r == 0 && transaction->parts & STORE_BLOCKS && set < BLOCK_SET_COUNT;
	     set++)
		r = merge_blocks(store, transaction, set, error);
	if (r < 0)
		return r;
	if (!transaction->erases)
		r = tree_walk(store->content_fd, carry_over, transaction);
	if (r == 0)
		r = tree_sync(transaction->fd);
	if (r == 0)
		r = exchange_folders(store, transaction);
	return r < 0 ? store_write_failed(store->path, r, error) : 0;
}
