/* SPDX-License-Identifier: MIT */
#pragma once

#include "states/chart.h"
#include "states/datum.h"

/* A formula of oledd-deck(5). It is compiled once, knows which values it reads, and has no loops.
 */
struct formula;

#define FORMULA_BYTES_MAX 1024
#define FORMULA_DEPTH_MAX 32

/* Gives what chart.values[@index] is now, or NULL if it is not set. */
struct value_reader {
	const char *(*read)(int index, const void *userdata);
	const void *userdata;
	/* For a value with a format. Without this function its text is parsed at each use. */
	struct json_object *(*document)(int index, const void *userdata);
};

/* A failure has its error.place. */
int formula_new(const struct chart *chart, const char *text, struct formula **ret,
		struct error *error);
/* The value alone, whatever its name would mean in a formula. NULL when out of memory. */
struct formula *formula_of_value(const struct chart *chart, int value);
void formula_free(struct formula *formula);
DEFINE_AUTO(struct formula *, formula_free)

const char *formula_text(const struct formula *formula);
void formula_add_reads(const struct formula *formula, struct value_set *reads);
/* The value that is all of it, or -1. */
int formula_sole_value(const struct formula *formula);

/* With no @reader all values are unset. The result may point into them and into the formula. A
 * text that it makes is unset if it would pass VALUE_BYTES_MAX. */
struct datum formula_evaluate(const struct formula *formula, const struct value_reader *reader);
bool formula_holds(const struct formula *formula, const struct value_reader *reader);
/* Calls @each with the lines or the members of a list, or else with the one text, until it returns
 * false. Returns false if the result is unset. */
bool formula_items(const struct formula *formula, const struct value_reader *reader,
		   bool (*each)(const char *text, void *userdata), void *userdata);

/* Whether any word outside its quotes is a value's name, were @text a formula. */
bool formula_names_a_value(const struct chart *chart, const char *text);
/* The first of @characters in @text that is outside double quotes, or else its end. */
const char *formula_find(const char *text, const char *characters);
/* Reads a text in double quotes, with the escapes of a deck. Returns what follows it, or NULL if
 * it does not end. */
const char *formula_read_quoted(const char *text, struct buffer *out);
