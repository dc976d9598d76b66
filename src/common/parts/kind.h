/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"
#include "parts/part.h"

/* Pictures are kept for each size and depth that a part can have, upright or on its side. A kind is
 * an index below kind_count(); only its name, such as "64x48-color", is ever stored. A module of
 * the size of a key whose pixels are not square has "-square" added. The best to scale another from
 * come first: colour before grey, and large before small. */

/* Decks hold a set of kinds in 32 bits. */
#define KINDS_MAX 32

int kind_count(void);
const char *kind_name(int kind);
const struct geometry *kind_geometry(int kind);
/* Of the first part that has this kind. */
enum block_set kind_block_set(int kind);
/* Returns -1 if no part has this size and depth. */
int kind_of(const struct geometry *geometry);
/* In any case. Returns -1 for an unknown name. */
int kind_find(const char *name);

/* A stored picture is a small PNG of exactly its kind's size. */
#define STORED_PICTURE_BYTES_MAX (128 * KIB)

int kind_check_size(int kind, const void *png, size_t size, struct error *error);
/* Decodes a stored picture of @kind, and fits it to @shown_as if that is another kind. */
int kind_decode(int kind, const void *png, size_t size, int shown_as, struct frame **ret,
		struct error *error);
