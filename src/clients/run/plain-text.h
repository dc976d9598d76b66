/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

/* Makes what a program printed for a terminal fit for a face or the log, in place: its escape
 * sequences go, a tab is a space, and other control characters but the line end are '?'. A NUL
 * follows the @size bytes, and may be among them. */
void plain_text_make(char *text, size_t size);
