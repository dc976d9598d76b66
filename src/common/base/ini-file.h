/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "base/error.h"

#define INI_LINE_MAX 4096
/* Of what stands between the brackets, and of a key; inih cuts longer ones. */
#define INI_NAME_MAX 49

/* "[KIND NAME]" or "KEY = VALUE". All is trimmed UTF-8, valid only during the call. */
struct ini_line {
	unsigned number;
	const char *written;   /* the whole line, untrimmed */
	bool is_pattern;       /* of a heading in an outline: another section is like this one */
	const char *kind;      /* in lower case; "" before the first section */
	const char *name;      /* "" if the section has none */
	const char *key;       /* in lower case; NULL on the line that opens a section */
	const char *value;     /* without its comment, and without the quotes around it */
	bool in_single_quotes; /* which are part of the value, though they seldom are meant to be */
	const char *rest;      /* all that follows the "=", for a shell */
};

struct ini_handler {
	void (*line)(const struct ini_line *line, void *userdata);
	/* A line that cannot be read; reading goes on with the next. */
	void (*problem)(unsigned number, const char *message, void *userdata);
	void *userdata;
	/* " #" after a value starts a comment as " ;" does. Not for files with colours or text. */
	bool hash_comments;
	/* May be NULL. */
	void (*warning)(unsigned number, const char *message, void *userdata);
};

/* Reads a file in any form that text_file_decode() takes, or with one warning in Windows-1252. A
 * value in double quotes may hold ';' and the escapes \n, \" and \\. Fails only if the bytes are
 * not text. */
int ini_file_parse(const void *bytes, size_t size, const struct ini_handler *handler,
		   struct error *error);

/* For the parts of a value: cuts spaces, tabs and no-break spaces off both ends, in place. */
char *ini_trim(char *text);
/* The same, and then a pair of double quotes. */
char *ini_trim_item(char *text);
/* Cuts the next item off a list with commas, as strsep() does, and trims it. With @need_units a
 * bare number is no item, so "1,5s" stays whole for the message about its comma. */
char *ini_next_item(char **rest, bool need_units);
