/* SPDX-License-Identifier: MIT */
#include "deck/spelling.h"

#include <stdbool.h>
#include <string.h>
#if HAVE_UTF8PROC
#include <utf8proc.h>
#endif

static char *respell(const char *text, bool fold)
{
	char *copy;

#if HAVE_UTF8PROC
	utf8proc_uint8_t *mapped;

	/* This fails for a file's name that is not UTF-8. */
	if (utf8proc_map((const utf8proc_uint8_t *)text, 0, &mapped,
			 UTF8PROC_NULLTERM | UTF8PROC_STABLE | UTF8PROC_COMPOSE |
				 (fold ? UTF8PROC_CASEFOLD : 0)) >= 0)
		return (char *)mapped;
#endif
	copy = strdup(text);
	for (char *c = copy; fold && c && *c; c++)
		if (*c >= 'A' && *c <= 'Z')
			*c += 'a' - 'A';
	return copy;
}

char *spelling_compose(const char *text)
{
	return respell(text, false);
}

char *spelling_fold(const char *text)
{
	return respell(text, true);
}
