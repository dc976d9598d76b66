/* SPDX-License-Identifier: MIT */
#pragma once

#include "kit/command.h"
#include "sheet/row.h"

/* Between the files of this directory. */

#define HEX_DIGITS "0123456789abcdefABCDEF"

/* These call @on_row for each row that has a cell. */
int csv_read(const void *bytes, size_t size, sheet_row_fn on_row, void *userdata,
	     struct error *error);
/* Reads the first visible worksheet, and counts all that are visible. */
int xlsx_read(const void *bytes, size_t size, sheet_row_fn on_row, void *userdata,
	      unsigned *ret_sheet_count, struct error *error);

/* Fills in and checks the data of @command, whose form is set, from the cells after the first.
 * @lead is what the first holds after the prefix. */
int fields_read(const struct sheet_row *row, const char *lead, struct kit_command *command,
		struct error *error);
