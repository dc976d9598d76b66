/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "base/index.h"

/* Finds files as Windows and macOS would. All zero is a new finder; it lists each folder once. */
struct finder {
	struct index listed;  /* folders */
	struct index entries; /* a folder and a folded name, to an offset into the names */
	struct buffer names;
};

/* Appends to @out the path that @name means, seen from @folder, which is empty or ends in a slash.
 * "~/" is the user's home. Returns 0 or -ENOMEM. */
int finder_locate(const char *folder, const char *name, struct buffer *out);
/* The same for a file that must be there. If nothing has exactly that name, backslashes divide
 * folders, and neither case nor the form of accents counts. */
int finder_find(struct finder *finder, const char *folder, const char *name, struct buffer *out,
		struct error *error);
void finder_clear(struct finder *finder);
