/* SPDX-License-Identifier: MIT */
/* "for = NAME in ITEMS": one copy of a section for each item. */
#include <ctype.h>
#include <stdio.h>

#include "base/array.h"
#include "base/parse.h"
#include "deck/expand.h"
#include "states/chart.h"

#define RANGE_END_MAX 1000000000

struct variable {
	char name[VALUE_NAME_SIZE];
	struct buffer items; /* each ends with a NUL */
	size_t count;
	const char *item; /* of this round */
};

struct loop {
	struct variable variables[EXPAND_VARIABLES_MAX];
	size_t variable_count;
	unsigned line; /* of its first "for" */
};

#define invalid(error, ...) error_set(error, ERROR_INVALID_ARGUMENT, __VA_ARGS__)

static bool is_for(const struct ini_line *line)
{
	return strcmp(line->key, "for") == 0;
}

static int add_item(struct variable *variable, const char *item, struct error *error)
{
	/* In the line that it goes into, the rest would be a comment or another line. */
	if (strpbrk(item, ";\n"))
		return invalid(error, "an item cannot hold ';' or a line break");
	if (++variable->count > EXPAND_ROUNDS_MAX)
		return error_set(error, ERROR_TOO_LARGE, "there can be at most %d rounds",
				 EXPAND_ROUNDS_MAX);
	return buffer_append(&variable->items, item, strlen(item) + 1) < 0 ? error_no_memory(error)
									   : 0;
}

static int padded_width(const char *number)
{
	return *number == '0' ? (int)MIN(strlen(number), 10) : 0;
}

/* "1..3", "3..1" or "01..16". What does not start with a number is an item, such as "Wait..." */
static int add_item_or_range(struct variable *variable, char *item, struct error *error)
{
	char *dots = strstr(item, ".."), *low, *high;
	int first, last, r = 0;

	if (!dots || !isdigit((unsigned char)item[*item == '-']))
		return add_item(variable, item, error);
	*dots = '\0';
	low = ini_trim(item);
	high = ini_trim(dots + 2);
	if (parse_int(low, -RANGE_END_MAX, RANGE_END_MAX, &first, NULL) < 0 ||
	    parse_int(high, -RANGE_END_MAX, RANGE_END_MAX, &last, NULL) < 0)
		return invalid(error,
			       "\"%.32s..%.32s\" is no range of whole numbers, such as 1..16; put "
			       "text in double quotes",
			       low, high);
	for (int step = 0; r == 0 && step <= abs(last - first); step++) {
		char number[16];

		snprintf(number, sizeof(number), "%0*d", MAX(padded_width(low), padded_width(high)),
			 first < last ? first + step : first - step);
		r = add_item(variable, number, error);
	}
	return r;
}

static int read_items(struct variable *variable, char *rest, struct error *error)
{
	int r = 0;

	/* A comma at the end does no harm. */
	while (r == 0 && rest && *(rest = ini_trim(rest))) {
		bool is_quoted = *rest == '"';
		char *item;

		rest += is_quoted;
		item = strsep(&rest, is_quoted ? "\"" : ",");
		if (is_quoted && (!rest || *ini_trim(strsep(&rest, ","))))
			r = invalid(error, "an item in double quotes must end with one");
		else if (is_quoted)
			r = add_item(variable, item, error);
		else if (!*item)
			r = invalid(error, "an item is missing; an empty one is written \"\"");
		else
			r = add_item_or_range(variable, ini_trim(item), error);
	}
	return r;
}

static const struct variable *find_variable(const struct loop *loop, const char *name,
					    size_t length)
{
	for (size_t i = 0; i < loop->variable_count; i++)
		if (strlen(loop->variables[i].name) == length &&
		    strncasecmp(loop->variables[i].name, name, length) == 0)
			return &loop->variables[i];
	return NULL;
}

static int read_for(struct loop *loop, const char *value, struct error *error)
{
	AUTO_FREE char *words = expansion_words(value);
	struct variable *variable = &loop->variables[loop->variable_count];
	char *rest = NULL, *name = words ? strtok_r(words, " \t", &rest) : NULL;
	const char *in = name ? strtok_r(NULL, " \t", &rest) : NULL;
	int r;

	if (!words)
		return error_no_memory(error);
	if (!in || !is_word(in, "in") || !rest || !*rest || value_check_name(name, NULL) < 0)
		return invalid(error, "write it as \"for = n in 1..3\" or \"for = name in A, B\"");
	if (find_variable(loop, name, strlen(name)))
		return invalid(error, "another for of this section has the name %s", name);
	if (loop->variable_count == EXPAND_VARIABLES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "a section has at most %d of these",
				 EXPAND_VARIABLES_MAX);
	loop->variable_count++;
	snprintf(variable->name, sizeof(variable->name), "%s", name);
	r = read_items(variable, rest, error);
	variable->item = buffer_text(&variable->items);
	if (r == 0 && variable->count != loop->variables[0].count)
		return invalid(error, "%s has %zu item%s and %s has %zu, but they go in step", name,
			       variable->count, variable->count == 1 ? "" : "s",
			       loop->variables[0].name, loop->variables[0].count);
	return r;
}

static bool copy_line(struct expansion *expansion, const struct loop *loop,
		      const struct ini_line *line, const char *note)
{
	AUTO_BUFFER struct buffer text = { 0 };

	for (const char *at = line->written; *at;) {
		size_t length = strcspn(at + 1, "{}");
		bool is_place = *at == '{' && at[1 + length] == '}' &&
				(at == line->written || at[-1] != '$');
		const struct variable *found =
			is_place ? find_variable(loop, at + 1, length) : NULL;

		if (found)
			buffer_append(&text, found->item, strlen(found->item));
		else
			buffer_append(&text, at, 1 + length);
		at += 1 + length + (found != NULL);
	}
	/* Empty items can make a line shorter, and the work is still that of the written one. */
	return ini_outline_afford(&expansion->outline, MAX(text.size, strlen(line->written)),
				  loop->line, expansion->handler) &&
	       expansion_add_text(expansion, expansion->outline.section_count - 1,
				  expansion_number_copy(expansion, line->number, note), &text);
}

static void make_round(struct expansion *expansion, struct loop *loop,
		       const struct ini_section *section, size_t round)
{
	AUTO_BUFFER struct buffer words = { 0 };
	const char *note;

	buffer_printf(&words, "round %zu", round);
	for (size_t i = 0; i < loop->variable_count; i++)
		buffer_printf(&words, "%s %s = %.40s", i ? "," : ":", loop->variables[i].name,
			      loop->variables[i].item);
	note = ini_outline_keep(&expansion->outline, buffer_text(&words));
	if (copy_line(expansion, loop, &section->heading, note))
		for (size_t i = 0; i < section->line_count; i++)
			if (!is_for(&section->lines[i]))
				copy_line(expansion, loop, &section->lines[i], note);
	for (size_t i = 0; i < loop->variable_count; i++)
		loop->variables[i].item += strlen(loop->variables[i].item) + 1;
}

bool expansion_repeat(struct expansion *expansion, const struct ini_section *section)
{
	struct loop loop = { 0 };
	struct error error;
	int r = 0;

	for (size_t i = 0; r == 0 && i < section->line_count; i++) {
		const struct ini_line *line = &section->lines[i];

		if (!is_for(line))
			continue;
		loop.line = loop.line ? loop.line : line->number;
		r = expansion->outline.is_full ? 0 : read_for(&loop, line->value, &error);
		if (r < 0)
			expansion_complain(expansion, line->number, "for: %s", error.message);
	}
	for (size_t round = 1;
	     r == 0 && round <= loop.variables[0].count && !expansion->outline.is_full; round++)
		make_round(expansion, &loop, section, round);
	for (size_t i = 0; i < loop.variable_count; i++)
		buffer_clear(&loop.variables[i].items);
	return loop.line > 0;
}
