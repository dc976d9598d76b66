/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Work on folders of files. Paths are relative to the descriptor before them; all return 0 or a
 * negative errno. No symbolic link is followed on the way down. */

#define TREE_DEPTH_MAX 8

/* Returns a descriptor. */
int tree_open(int dir_fd, const char *path);

/* @path is from the top of the walk. */
typedef int (*tree_visit_fn)(int top_fd, const char *path, bool is_folder, void *userdata);

/* Visits what stands directly in the folder @path; a missing folder is an empty one. */
int tree_list(int top_fd, const char *path, tree_visit_fn visit, void *userdata);
/* Visits all below @top_fd, a folder after what it holds, until a visit fails. */
int tree_walk(int top_fd, tree_visit_fn visit, void *userdata);

/* Also succeeds if there is nothing to remove. */
int tree_remove(int dir_fd, const char *path);
/* Waits until the folders, and the files that have no other name, are on the disk. */
int tree_sync(int top_fd);
int tree_sync_one(int dir_fd, const char *path);

/* Makes the folders that lead to @path. */
int tree_make_parents(int dir_fd, const char *path);
/* Makes a new file and its folders, and does not wait for the disk. Leaves no half-written file. */
int tree_write(int dir_fd, const char *path, const void *bytes, size_t size);
/* Gives a file a second name or, where the file system cannot, copies it. */
int tree_link(int from_fd, const char *from, int to_fd, const char *to);
