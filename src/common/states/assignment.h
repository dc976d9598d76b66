/* SPDX-License-Identifier: MIT */
#pragma once

#include "states/formula.h"

/* What follows "set =" in a deck. */

enum assigning {
	ASSIGN,
	ASSIGN_MORE,
	ASSIGN_LESS,
	ASSIGN_NEXT,
	ASSIGN_PREVIOUS,
};

struct assignment {
	char *text; /* as written */
	int value;
	enum assigning how;
	struct formula *formula; /* for the first three */
};

/* A failure has its error.place. */
int assignment_parse(const struct chart *chart, const char *text, struct assignment *ret,
		     struct error *error);
void assignment_clear(struct assignment *assignment);

/* Appends what the value is to be set to, before its limits. Returns 1, 0 if it is to be unset, or
 * an error if it is to stay as it is. */
int assignment_evaluate(const struct chart *chart, const struct assignment *assignment,
			const struct value_reader *reader, struct buffer *out, struct error *error);
/* The same for a number that is added. @text is the value's, or NULL. */
int assignment_add(const char *name, const char *text, double more, struct buffer *out,
		   struct error *error);
