/* SPDX-License-Identifier: MIT */
/* What the store is to hold of values. That of a deck which is not loaded waits for its return. */
#include "base/words.h"
#include "values/private.h"

static void make_room(struct values *values)
{
	struct value *value, *spare = NULL;
	size_t count = 0;

	TAILQ_FOREACH(value, &values->all, entry) {
		count += value->kept_text != NULL;
		if (!spare && value->kept_text &&
		    (value->declared < 0 || !values->chart->values[value->declared].is_kept))
			spare = value;
	}
	if (count >= KEPT_VALUES_MAX && spare)
		kept_set(values, spare, NULL);
}

void kept_set(struct values *values, struct value *value, const char *text)
{
	if (text && value->kept_text ? strcmp(text, value->kept_text) == 0
				     : text == value->kept_text)
		return;
	if (!value->kept_text)
		make_room(values);
	free(value->kept_text);
	value->kept_text = text ? strdup(text) : NULL;
	values->kept_have_changed = true;
	table_note(values, value, false);
}

void values_restore_kept(struct values *values, const char *text)
{
	AUTO_FREE char *copy = strdup(text);

	for (char *rest = copy; rest;) {
		struct value *value;
		struct words words;

		if (words_split(strsep(&rest, "\n"), &words, NULL) < 0 ||
		    words.argument_count != 2 || value_check_name(words.arguments[0], NULL) < 0)
			continue;
		value = table_find_or_add(values, words.arguments[0]);
		if (value)
			kept_set(values, value, words.arguments[1]);
	}
	values->kept_have_changed = false;
}

bool values_take_kept_change(struct values *values)
{
	bool have_changed = values->kept_have_changed;

	values->kept_have_changed = false;
	return have_changed;
}

void values_format_kept(const struct values *values, struct buffer *out)
{
	const struct value *value;

	TAILQ_FOREACH(value, &values->all, entry) {
		if (!value->kept_text)
			continue;
		words_append(out, value->name);
		words_append_quoted(out, value->kept_text);
		buffer_printf(out, "\n");
	}
}
