/* SPDX-License-Identifier: MIT */
#pragma once

#include "states/formula.h"

/* A compiled formula, for the files that make it and that work it out. */

struct node;

/* An operator or a function. */
struct formula_operation {
	const char *name;
	int arguments_min;
	int arguments_max;
	/* One of these two. The first gets the arguments, none of which is unset. The second asks
	 * for those that it needs. */
	struct datum (*apply)(const struct datum *arguments, int count, int variant);
	struct datum (*choose)(const struct value_reader *reader, const struct node *first,
			       int variant);
	bool takes_numbers; /* so it is unset unless each argument counts as one */
	int variant;
};

#define FORMULA_ARGUMENTS_MAX 64

/* An operator's name is its sign, and that of a minus before a number is "negative". NULL if there
 * is none. */
const struct formula_operation *formula_find_operation(const char *name);

/* With no operation and no value it is a constant. */
struct node {
	const struct formula_operation *operation;
	struct node *first; /* of its arguments */
	struct node *next;  /* of those of its parent */
	int depth;

	int value; /* or -1 */
	enum value_format format;
	struct buffer members; /* each ending in a NUL */

	struct datum constant;
};

struct formula {
	char *text;
	struct node *root;
	struct value_set reads;
};
