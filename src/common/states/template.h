/* SPDX-License-Identifier: MIT */
#pragma once

#include "states/chart.h"

/* A text that names values in braces: "{temp}", or with a format, "{temp:.1f}". Other braces are
 * text. */
struct template;

#define UNSET_TEXT "--"

/* Gives the text of chart.values[@index], or NULL if it is not set. */
struct value_reader {
	const char *(*read)(int index, const void *userdata);
	const void *userdata;
};

/* Sets @ret to NULL if @text names no value. Fails for a format that is not understood. */
int template_new(const struct chart *chart, const char *text, struct template **ret,
		 struct error *error);
void template_free(struct template *template);
DEFINE_AUTO(struct template *, template_free)

void template_add_reads(const struct template *template, struct value_set *reads);
/* The value with which it begins, or -1. */
int template_first_value(const struct template *template);
/* Appends it with its values filled in; with no @reader all are unset. */
void template_expand(const struct template *template, const struct value_reader *reader,
		     struct buffer *out);
