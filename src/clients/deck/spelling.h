/* SPDX-License-Identifier: MIT */
#pragma once

/* An accent may be one character or two, depending on where a name was typed or a file was saved.
 * These return a string to free, or NULL when out of memory. Built without utf8proc they know of
 * ASCII only. */

/* The same spelling in the usual form, with composed accents. */
char *spelling_compose(const char *text);
/* Equal for names that differ only in that, or in case. */
char *spelling_fold(const char *text);
