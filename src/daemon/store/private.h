/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/tree.h"
#include "store/layout.h"

/* A file of blocks as it was last written, so that the next write need neither parse nor format
 * it. All zero if it is not known. */
struct block_file {
	struct block_table table;
	struct buffer bytes;
};

struct store {
	char *path;
	int root_fd;	/* holds the lock; -1 if the folder could not be had */
	int content_fd; /* -1 until the first write */
	int format;	/* 0 until the first write */
	bool refuses_writes;
	struct error refusal;
	bool prepared; /* the content folder is in its place, and known to be on the disk */
	bool swept;    /* the transactions of earlier runs are gone */
	unsigned last_staging;
	struct block_file block_files[BLOCK_SET_COUNT];

	/* Since store_read_changes(). */
	unsigned changed; /* enum store_part */
	bool moved;
	bool all_written;
	struct picture_set written;
};

void block_file_forget(struct block_file *file);

/* Makes the store one of at least this format. All that an older one holds is valid in a newer. */
int store_raise_format(struct store *store, int format, struct error *error);
/* Before any write: makes what is missing, and finishes what a crash interrupted. */
int store_prepare(struct store *store, struct error *error);

/* Words the negative errno @r, and returns a failure. */
int store_write_failed(const char *store_path, int r, struct error *error);

/* Before a file is replaced or removed: if it is damaged, puts a copy in the folder for those.
 * @folder is where @dir_fd stands in the store, for the log. Returns 0 or a negative errno. */
int store_keep_if_damaged(struct store *store, int dir_fd, const char *folder, const char *path);

/* The stored blocks that are intact, to be changed and written again. */
int store_read_blocks_to_change(struct store *store, enum block_set set, struct block_table *table,
				struct error *error);

int store_check_picture(int kind, unsigned address, const struct frame *frame, struct error *error);
int store_check_block(enum block_set set, unsigned address, const struct block *block,
		      struct error *error);
