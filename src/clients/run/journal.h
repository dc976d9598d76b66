/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/log.h"

/* The log, for what a line of the deck can cause over and over. Each such line has its own ration.
 */
struct journal;

#define JOURNAL_LINES_MAX 10 /* a minute */

/* Returns NULL when out of memory. */
struct journal *journal_new(void);
void journal_free(struct journal *journal);

/* @origin is "FILE:LINE". The first warning of a minute is logged even if output has used it up. */
void journal_line(struct journal *journal, int priority, const char *origin, const char *format,
		  ...) PRINTF_LIKE(4, 5);
