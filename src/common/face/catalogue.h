/* SPDX-License-Identifier: MIT */
#pragma once

#include <limits.h>

#include "face/characters.h"

/* The installed fonts, as fontconfig knows them. It is large, and soon out of date, so it is opened
 * for one text. */
struct catalogue;

struct font_place {
	char path[PATH_MAX];
	int index;
};

/* Returns NULL without fontconfig. The rest take that for an empty catalogue. */
struct catalogue *catalogue_open(void);
void catalogue_close(struct catalogue *catalogue);

/* Takes the names "sans-serif", "serif" and "monospace" too. */
bool catalogue_find_family(struct catalogue *catalogue, const char *family, bool bold,
			   struct font_place *ret);
/* A font, in colour or not, that has all of the characters that are not invisible. */
bool catalogue_find_characters(struct catalogue *catalogue, const uint32_t *characters, int count,
			       bool color, struct font_place *ret);
