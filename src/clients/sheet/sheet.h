/* SPDX-License-Identifier: MIT */
#pragma once

#include "kit/command.h"

/* The command sheets of NKK's Engineering Kits Communicator, as .xlsx or CSV: see
 * docs/moving-from-the-kit.md. The type comes from the content. */

#define SHEET_FILE_BYTES_MAX (64 * MIB)
/* Of each file inside a workbook, unpacked, and of the text of its cells. */
#define SHEET_PART_BYTES_MAX (64 * MIB)
#define SHEET_XML_DEPTH_MAX 64

/* @command is whole and checked if kit_command_stores() says so; else only its form is set. */
typedef int (*sheet_command_fn)(const struct kit_command *command, unsigned row, void *userdata,
				struct error *error);

/* Calls @on_command for each row that holds one, and stops at the first error, whose message names
 * the row and the cell. A sheet without any is an error. Of a workbook it reads the first visible
 * worksheet, and counts the others in *@ret_unread. */
int sheet_read(const void *bytes, size_t size, sheet_command_fn on_command, void *userdata,
	       unsigned *ret_unread, struct error *error);
