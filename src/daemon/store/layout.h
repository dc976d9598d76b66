/* SPDX-License-Identifier: MIT */
#pragma once

#include "store/store.h"

/* The name and the form of each file in a store: see docs/store.md. Inside the store only. */

#define FORMAT_FILE "format"
#define KIT_CODE_FILE "kit-code.txt"
#define KEPT_VALUES_FILE "values.txt"
#define CONTENT_FOLDER "content"
#define RETIRED_FOLDER "content.old"
#define STAGING_PREFIX "staging."
#define DAMAGED_FOLDER "damaged"
#define DECK_FOLDER "deck"
#define STATES_FILE "states.txt"
#define UNFINISHED_SUFFIX ".new"

#define LAYOUT_PATH_SIZE 64

/* These write a path below the content folder, and return it. */
const char *layout_picture_path(struct picture_id id, char path[LAYOUT_PATH_SIZE]);
const char *layout_blocks_path(enum block_set set, char path[LAYOUT_PATH_SIZE]);
/* The reverse of layout_picture_path(), for exactly what that writes. */
bool layout_parse_picture_path(const char *path, struct picture_id *ret);
bool layout_is_unfinished(const char *path);

/*
 * Readers return -ENOENT for a missing file and -EBADMSG for a damaged one, with a message that
 * gives the reason and not the path. Anything else means that the file could not be read.
 */
int layout_read_picture(struct store_folders folders, struct picture_id id, int shown_as,
			struct buffer *png, struct frame **ret, struct error *error);
/* Adds the blocks that are intact to @table, also if others are damaged. */
int layout_read_blocks(int content_fd, enum block_set set, struct block_table *table,
		       struct error *error);
int layout_read_chart(int content_fd, struct chart **ret, struct error *error);
int layout_read_kit_code(int root_fd, int *ret, struct error *error);
/* Appends the lines that are intact to @text, also if others are damaged. */
int layout_read_kept_values(int root_fd, struct buffer *text, struct error *error);
/* Whether the file is there and holds exactly @bytes. */
bool layout_holds(int dir_fd, const char *path, const struct buffer *bytes);
/* Checks any file of a store by its path, and a picture by its checksums alone. One that has no
 * place in a store counts as damaged. */
int layout_check(int dir_fd, const char *path, struct error *error);

/* These append a file's bytes to @out, and return 0 or -ENOMEM. */
int layout_format_blocks(const struct block_table *table, struct buffer *out);
/* Turns the file of @table into that with @block, or none, at @address. */
int layout_change_block(const struct block_table *table, unsigned address,
			const struct block *block, struct buffer *file);
int layout_format_chart(const struct chart *chart, struct buffer *out);
int layout_format_kit_code(int code, struct buffer *out);
