/* SPDX-License-Identifier: MIT */
#pragma once

#include "states/formula.h"

/* A text that names values in braces: "{temp}", "{lamp.state}", "{=a + b}", or with a format,
 * "{temp:.1f}". Other braces are text. */
struct template;

#define UNSET_TEXT "--"

/* Sets @ret to NULL if @text names no value. A failure has its error.place. */
int template_new(const struct chart *chart, const char *text, struct template **ret,
		 struct error *error);
void template_free(struct template *template);
DEFINE_AUTO(struct template *, template_free)

const char *template_text(const struct template *template);
void template_add_reads(const struct template *template, struct value_set *reads);
/* The value with which it begins, or -1. */
int template_first_value(const struct template *template);
/* The oldest that can hold it. */
int template_store_format(const struct template *template);

/* These append it with its values filled in, and return whether all of those were set. With no
 * @reader none is. */
bool template_expand(const struct template *template, const struct value_reader *reader,
		     struct buffer *out);
/* Each reading as its number, without its unit. */
bool template_expand_numbers(const struct template *template, const struct value_reader *reader,
			     struct buffer *out);
/* For a text that is JSON. In a string, a value is escaped. Elsewhere it is one whole JSON value:
 * a number, true, false, what it was in its own document, a string, or null if it is unset. */
bool template_expand_json(const struct template *template, const struct value_reader *reader,
			  struct buffer *out);
