/* SPDX-License-Identifier: MIT */
#include <math.h>

#include "base/array.h"
#include "base/ini-file.h"
#include "base/json-value.h"
#include "base/parse.h"
#include "states/formula.h"

_Static_assert(CHART_VALUES_MAX <= UINT8_MAX + 1, "a byte holds any value's index");

static int read_format(UNUSED const struct chart *chart, struct chart_value *value,
		       const char *text, struct error *error)
{
	int index, r = parse_choice(text, (const char *const[]){ "json", "lines", NULL }, &index,
				    error);

	if (r == 0)
		value->format = VALUE_JSON + index;
	return r;
}

static int read_range(UNUSED const struct chart *chart, struct chart_value *value, const char *text,
		      struct error *error)
{
	int r = parse_range(text, &value->low, &value->high, error);

	if (r == 0 && value->low > value->high)
		return error_set(error, ERROR_INVALID_ARGUMENT, "the lower end comes first");
	return r;
}

static int read_step(UNUSED const struct chart *chart, struct chart_value *value, const char *text,
		     struct error *error)
{
	int r = parse_number(text, &value->step, error);

	if (r == 0 && (value->step <= 0 || !isfinite(value->step)))
		return error_set(error, ERROR_INVALID_ARGUMENT, "it is a number above 0");
	return r;
}

static int add_choice(struct chart_value *value, char *item, struct error *error)
{
	AUTO_BUFFER struct buffer unquoted = { 0 };
	const char *after = *item == '"' ? formula_read_quoted(item, &unquoted) : NULL;
	const char *choice = after && !*after ? buffer_text(&unquoted) : item;

	if (declaration_find_choice(value, choice) >= 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "\"%.64s\" comes twice", choice);
	if (value->choice_count == CHOICES_MAX || strlen(choice) > VALUE_BYTES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "there are at most %d, of %d bytes each",
				 CHOICES_MAX, VALUE_BYTES_MAX);
	if (ARRAY_GROW(value->choices, value->choice_count) < 0)
		return error_no_memory(error);
	value->choices[value->choice_count] = strdup(choice);
	if (!value->choices[value->choice_count])
		return error_no_memory(error);
	value->choice_count++;
	return 0;
}

static int read_choices(UNUSED const struct chart *chart, struct chart_value *value,
			const char *text, struct error *error)
{
	for (const char *end; *text; text = end + (*end == ',')) {
		AUTO_FREE char *item = NULL;
		int r;

		end = formula_find(text, ",");
		item = strndup(text, end - text);
		if (!item)
			return error_no_memory(error);
		r = *ini_trim(item) ? add_choice(value, ini_trim(item), error) : 0;
		if (r < 0)
			return r;
	}
	if (value->choice_count < 2)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "give two or more, with commas between them");
	return 0;
}

static int read_keep(UNUSED const struct chart *chart, struct chart_value *value, const char *text,
		     struct error *error)
{
	return parse_bool(text, &value->is_kept, error);
}

static int read_formula(const struct chart *chart, struct chart_value *value, const char *text,
			struct error *error)
{
	return formula_new(chart, text, &value->formula, error);
}

const struct declaration_key declaration_keys[] = {
	[DECLARED_FORMAT] = { .name = "format", .read = read_format },
	[DECLARED_RANGE] = { .name = "range", .read = read_range },
	[DECLARED_STEP] = { .name = "step", .read = read_step },
	[DECLARED_CHOICES] = { .name = "choices", .read = read_choices },
	[DECLARED_UNIT] = { .name = "unit" },
	[DECLARED_DEFAULT] = { .name = "default" },
	[DECLARED_KEEP] = { .name = "keep", .read = read_keep },
	[DECLARED_FORMULA] = { .name = "formula", .read = read_formula },
};

int declaration_find_key(const char *name)
{
	for (int key = 0; key < DECLARATION_KEY_COUNT; key++)
		if (strcmp(declaration_keys[key].name, name) == 0)
			return key;
	return -1;
}

int declaration_set(struct chart *chart, int value, int key, const char *text, struct error *error)
{
	struct chart_value *to = &chart->values[value];
	int r;

	if (to->given[key])
		return error_set(error, ERROR_INVALID_ARGUMENT, "it is given twice");
	if (key == DECLARED_UNIT && strlen(text) >= VALUE_NAME_SIZE)
		return error_set(error, ERROR_TOO_LARGE, "it has at most %d bytes",
				 VALUE_NAME_SIZE - 1);
	r = declaration_keys[key].read ? declaration_keys[key].read(chart, to, text, error) : 0;
	if (r < 0)
		return r;
	to->given[key] = strdup(text);
	return to->given[key] ? 0 : error_no_memory(error);
}

int declaration_check(const struct chart_value *value, struct error *error)
{
	static const int exclusive[][2] = {
		{ DECLARED_RANGE, DECLARED_CHOICES }, { DECLARED_STEP, DECLARED_CHOICES },
		{ DECLARED_FORMAT, DECLARED_RANGE },  { DECLARED_FORMAT, DECLARED_CHOICES },
		{ DECLARED_FORMAT, DECLARED_KEEP },   { DECLARED_FORMULA, DECLARED_KEEP },
	};
	const char *standby = value->given[DECLARED_DEFAULT];
	AUTO_BUFFER struct buffer admitted = { 0 };
	double number;

	for (size_t i = 0; i < ARRAY_SIZE(exclusive); i++)
		if (value->given[exclusive[i][0]] && value->given[exclusive[i][1]])
			return error_set(error, ERROR_INVALID_ARGUMENT,
					 "a value cannot have both %s and %s",
					 declaration_keys[exclusive[i][0]].name,
					 declaration_keys[exclusive[i][1]].name);
	if (*value->clock && (value->formula || value->is_kept))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "a clock has no formula, and is not kept");
	if (standby && declaration_admit(value, standby, &admitted, error) < 0) {
		error_prefix(error, "default");
		return -EINVAL;
	}
	if (standby && value->given[DECLARED_RANGE] && reading_number(standby, &number) &&
	    (number < value->low || number > value->high))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "default: %.64s is outside the range", standby);
	return 0;
}

void declaration_clear(struct chart_value *value)
{
	for (int key = 0; key < DECLARATION_KEY_COUNT; key++)
		free(value->given[key]);
	for (size_t i = 0; i < value->choice_count; i++)
		free(value->choices[i]);
	free(value->choices);
	formula_free(value->formula);
}

int declaration_find_choice(const struct chart_value *value, const char *text)
{
	for (size_t i = 0; i < value->choice_count; i++)
		if (text_compare(value->choices[i], text) == 0)
			return (int)i;
	return -1;
}

int declaration_admit(const struct chart_value *value, const char *text, struct buffer *out,
		      struct error *error)
{
	size_t limit = value->format == VALUE_PLAIN ? VALUE_BYTES_MAX : DOCUMENT_BYTES_MAX;
	int choice = declaration_find_choice(value, text);
	char room[NUMBER_TEXT_SIZE];
	double number;

	if (strlen(text) > limit)
		return error_set(error, ERROR_TOO_LARGE, "a value has at most %zu bytes", limit);
	if (value->given[DECLARED_CHOICES] && choice < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" is not one of the choices of %s: %.300s", text,
				 value->name, value->given[DECLARED_CHOICES]);
	if (choice >= 0)
		text = value->choices[choice];
	if (value->given[DECLARED_RANGE] && !reading_number(text, &number))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" is not a number, and %s has the range %s", text,
				 value->name, value->given[DECLARED_RANGE]);
	if (value->given[DECLARED_RANGE])
		text = number_format(CLAMP(number, value->low, value->high), room);
	return buffer_printf(out, "%s", text) < 0 ? error_no_memory(error) : 0;
}

struct ordering {
	const struct chart *chart;
	struct value_set entered;
	struct value_set finished;
	uint8_t *order;
	int count;
};

/* Returns a value that leads back to itself, or -1. */
static int visit(struct ordering *ordering, int value)
{
	const struct formula *formula = ordering->chart->values[value].formula;
	struct value_set reads = { 0 };

	if (!formula || value_set_has(&ordering->finished, value))
		return -1;
	if (value_set_has(&ordering->entered, value))
		return value;
	value_set_add(&ordering->entered, value);
	formula_add_reads(formula, &reads);
	for (int read; (read = value_set_take_first(&reads)) >= 0;) {
		int culprit = visit(ordering, read);

		if (culprit >= 0)
			return culprit;
	}
	value_set_add(&ordering->finished, value);
	ordering->order[ordering->count++] = (uint8_t)value;
	return -1;
}

int declarations_order(const struct chart *chart, uint8_t *ret, struct error *error)
{
	struct ordering ordering = { .chart = chart, .order = ret };

	for (int value = 0; value < (int)chart->value_count; value++) {
		int culprit = visit(&ordering, value);

		if (culprit < 0)
			continue;
		ret[0] = (uint8_t)culprit;
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "the formula of \"%s\" leads round in a circle to itself",
				 chart->values[culprit].name);
	}
	return ordering.count;
}

static struct json_object *parse_lines(const char *text)
{
	struct json_object *list = json_object_new_array();

	for (text += strspn(text, "\r\n"); *text; text += strspn(text, "\r\n")) {
		int length = (int)strcspn(text, "\r\n");

		json_append(list, json_object_new_string_len(text, length));
		text += length;
	}
	return list;
}

struct json_object *value_parse_document(enum value_format format, const char *text,
					 struct error *error)
{
	struct json_tokener *tokener = format == VALUE_JSON ? json_tokener_new() : NULL;
	struct json_object *json;

	if (error)
		*error->message = '\0';
	if (!tokener)
		return format == VALUE_LINES ? parse_lines(text) : NULL;
	json_tokener_set_flags(tokener, JSON_TOKENER_STRICT);
	json = json_tokener_parse_ex(tokener, text, (int)strlen(text) + 1);
	if (json_tokener_get_error(tokener) != json_tokener_success)
		error_format(error, ERROR_INVALID_ARGUMENT, "%s",
			     json_tokener_error_desc(json_tokener_get_error(tokener)));
	json_tokener_free(tokener);
	return json;
}
