/* SPDX-License-Identifier: MIT */
#pragma once

#include "ctl/ctl.h"
#include "kit/command.h"

/* One run of "kit import". Its writes gather in a transaction, which ends with the connection if
 * anything fails. */
struct import {
	struct ctl *ctl;
	size_t pictures;
	size_t blocks;
	bool erased;
	struct buffer summary; /* to print once it is committed; a NUL ends each line */
	const char *folder_of[KIT_PART_LAST - KIT_PART_FIRST + 1];
};

#define KIND_NAME_SIZE 32
/* As the store calls the part's pictures; returns @name. */
const char *import_kind(enum kit_part part, char name[KIND_NAME_SIZE]);

int import_picture(struct import *import, enum kit_part part, unsigned address,
		   const struct frame *frame);
/* Says so on standard error, and in the JSON. @row is 0 for a whole file. */
void import_skip(struct import *import, const char *path, unsigned row, const char *reason);

/* kit-folder.c */
int import_folder(struct import *import, const char *path);
