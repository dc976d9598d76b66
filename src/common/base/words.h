/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

/* The syntax of a line on the socket, in both directions: see oledd-socket(7). */

#define WORDS_MAX 32

struct word_option {
	const char *name;
	const char *value;
};

struct words {
	const char *arguments[WORDS_MAX];
	size_t argument_count;
	struct word_option options[WORDS_MAX];
	size_t option_count;
};

/* Splits @line, which has no newline, in place; @ret points into it. After an error @ret holds
 * the words before the fault. */
int words_split(char *line, struct words *ret, struct error *error);
/* The value of the option @name, or NULL. */
const char *words_option(const struct words *words, const char *name);

/* These append to a line, after a space unless the buffer is empty or ends a line. They quote as
 * needed, so that any text comes out of words_split() as it went in. */
int words_append(struct buffer *line, const char *argument);
int words_append_option(struct buffer *line, const char *name, const char *value);
/* Always in quotes. */
int words_append_quoted(struct buffer *line, const char *argument);
