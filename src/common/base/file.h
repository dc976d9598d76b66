/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

/* @path is relative to @dir_fd, which may be AT_FDCWD. Messages start with the path. */

/* Appends a file of at most @limit bytes to @out. A missing one is ERROR_NOT_FOUND. */
int file_read(int dir_fd, const char *path, size_t limit, struct buffer *out, struct error *error);

/* Replaces @name in the open directory @dir_fd, by way of "@name.new". After a power cut the file
 * is wholly old or wholly new, and new if this returned 0. Waits for the disk. */
int file_replace(int dir_fd, const char *name, const void *bytes, size_t size, struct error *error);

/* Returns 0 or a negative errno. */
int write_all(int fd, const void *bytes, size_t size);
