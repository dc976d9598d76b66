/* SPDX-License-Identifier: MIT */
#include "states/template.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>

#include "base/array.h"
#include "base/json-value.h"

/* A pair of braces with a value or a formula in them. */
struct field {
	size_t start; /* in the template's text, with the braces */
	size_t end;
	struct formula *formula;
	bool is_number;
	bool zeros;
	int width;
	int decimals;
};

struct template
{
	char *text;
	struct field *fields;
	size_t field_count;
};

enum manner {
	AS_TEXT,
	AS_NUMBERS,
	AS_JSON,
};

/* A width and decimals of one digit each, as in "03d" and "5.1f". */
static bool read_format(const char *text, struct field *field)
{
	field->is_number = true;
	field->zeros = *text == '0';
	text += field->zeros;
	if (isdigit((unsigned char)*text))
		field->width = *text++ - '0';
	if (text[0] == '.' && isdigit((unsigned char)text[1]) && text[2] == 'f') {
		field->decimals = text[1] - '0';
		return text[3] == '}';
	}
	return text[0] == 'd' && text[1] == '}';
}

/* Whether it is a value's name, or that of one with members and then a dot. */
static bool is_reference(const struct chart *chart, const char *text)
{
	AUTO_FREE char *name = strndup(text, strcspn(text, "."));
	int value = name ? chart_find_value(chart, name) : -1;

	return value >= 0 && (!text[strlen(name)] || chart->values[value].format != VALUE_PLAIN);
}

/* Returns 1, or 0 if the brace at @start is text. */
static int read_field(const struct chart *chart, const char *text, size_t start, struct field *ret,
		      struct error *error)
{
	bool is_formula = text[start + 1] == '=';
	const char *inside = text + start + 1 + is_formula, *format = formula_find(inside, ":}");
	const char *end = strchr(format, '}');
	AUTO_FREE char *words = strndup(inside, format - inside);
	int r = 0;

	if (!words)
		return error_no_memory(error);
	if (!end ||
	    !(is_formula ? formula_names_a_value(chart, words) : is_reference(chart, words)))
		return 0;
	*ret = (struct field){ .start = start, .end = end + 1 - text };
	if (format != end && !read_format(format + 1, ret))
		r = error_set(error, ERROR_INVALID_ARGUMENT,
			      "{%.*s}: write a format as {%.40s:.1f} or {%.40s:02d}",
			      (int)MIN(end - inside, 64), inside, is_formula ? "=FORMULA" : words,
			      is_formula ? "=FORMULA" : words);
	else if (is_formula || strchr(words, '.'))
		r = formula_new(chart, words, &ret->formula, error);
	else if (!(ret->formula = formula_of_value(chart, chart_find_value(chart, words))))
		r = error_no_memory(error);
	if (r < 0)
		error_shift(error, inside - text);
	return r < 0 ? r : 1;
}

int template_new(const struct chart *chart, const char *text, struct template **ret,
		 struct error *error)
{
	AUTO(template_free) struct template *template = calloc(1, sizeof(*template));

	if (template)
		template->text = strdup(text);
	if (!template || !template->text)
		return error_no_memory(error);
	for (const char *brace = text; (brace = strchr(brace, '{'));) {
		struct field field = { 0 };
		int r = read_field(chart, text, brace - text, &field, error);

		if (r < 0)
			return r;
		brace = r > 0 ? text + field.end : brace + 1;
		if (r == 0)
			continue;
		if (ARRAY_GROW(template->fields, template->field_count) < 0) {
			formula_free(field.formula);
			return error_no_memory(error);
		}
		template->fields[template->field_count++] = field;
	}
	*ret = template->field_count > 0 ? TAKE(template) : NULL;
	return 0;
}

void template_free(struct template *template)
{
	if (!template)
		return;
	for (size_t i = 0; i < template->field_count; i++)
		formula_free(template->fields[i].formula);
	free(template->fields);
	free(template->text);
	free(template);
}

const char *template_text(const struct template *template)
{
	return template->text;
}

void template_add_reads(const struct template *template, struct value_set *reads)
{
	for (size_t i = 0; i < template->field_count; i++)
		formula_add_reads(template->fields[i].formula, reads);
}

int template_first_value(const struct template *template)
{
	return template->fields[0].start == 0 ? formula_sole_value(template->fields[0].formula)
					      : -1;
}

/* Members need a value with a format, and that needs format 3 already. */
int template_store_format(const struct template *template)
{
	for (size_t i = 0; i < template->field_count; i++)
		if (template->text[template->fields[i].start + 1] == '=')
			return 3;
	return 2;
}

static void append_number(const struct field *field, double number, struct buffer *out)
{
	char text[NUMBER_TEXT_SIZE];

	/* Not "-0". */
	if (field->is_number && fabs(number) <= 0.5 / pow(10, field->decimals))
		number = 0;
	if (!field->is_number)
		buffer_printf(out, "%s", number_format(number, text));
	else if (field->zeros)
		buffer_printf(out, "%0*.*f", field->width, field->decimals, number);
	else
		buffer_printf(out, "%*.*f", field->width, field->decimals, number);
}

static void append_field(const struct field *field, const struct datum *datum, bool as_number,
			 struct buffer *out)
{
	char room[NUMBER_TEXT_SIZE];
	double number;

	if ((field->is_number || as_number) && datum_number(datum, &number))
		append_number(field, number, out);
	else
		buffer_printf(out, "%s",
			      datum->type == DATUM_UNSET ? UNSET_TEXT : datum_text(datum, room));
}

static bool is_json_number(const char *text)
{
	text += strspn(text, " ");
	text += *text == '-';
	if (!isdigit((unsigned char)*text))
		return false;
	text += *text == '0' ? 1 : strspn(text, "0123456789");
	if (*text == '.' && isdigit((unsigned char)text[1]))
		text += 1 + strspn(text + 1, "0123456789");
	return !*text;
}

static bool ends_in_string(const char *json)
{
	bool inside = false;

	for (; *json; json++) {
		inside ^= *json == '"';
		json += inside && *json == '\\' && json[1];
	}
	return inside;
}

static void append_json(const struct field *field, const struct datum *datum, bool in_string,
			struct buffer *out)
{
	const int flags = JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE;
	AUTO(json_object_put) struct json_object *string = NULL;
	AUTO_BUFFER struct buffer text = { 0 };
	const char *quoted;

	append_field(field, datum, false, &text);
	string = json_object_new_string(buffer_text(&text));
	quoted = json_object_to_json_string_ext(string, flags);
	if (!string || !quoted)
		out->failed = true;
	else if (in_string)
		buffer_append(out, quoted + 1, strlen(quoted) - 2);
	else if (datum->type == DATUM_UNSET)
		buffer_printf(out, "null");
	else if (datum->type == DATUM_TRUTH && !field->is_number)
		buffer_printf(out, "%s", datum_is_true(datum) ? "true" : "false");
	else if (datum->json && !field->is_number)
		buffer_printf(out, "%s", json_object_to_json_string_ext(datum->json, flags));
	else
		buffer_printf(out, "%s",
			      is_json_number(buffer_text(&text)) ? buffer_text(&text) : quoted);
}

static bool expand(const struct template *template, const struct value_reader *reader,
		   enum manner manner, struct buffer *out)
{
	size_t done = 0, start = out->size;
	bool all_set = true;

	for (size_t i = 0; i < template->field_count; i++) {
		const struct field *field = &template->fields[i];
		AUTO_DATUM struct datum datum = formula_evaluate(field->formula, reader);

		buffer_append(out, template->text + done, field->start - done);
		if (manner == AS_JSON)
			append_json(field, &datum, ends_in_string(buffer_text(out) + start), out);
		else
			append_field(field, &datum, manner == AS_NUMBERS, out);
		all_set &= datum.type != DATUM_UNSET;
		done = field->end;
	}
	buffer_printf(out, "%s", template->text + done);
	return all_set;
}

bool template_expand(const struct template *template, const struct value_reader *reader,
		     struct buffer *out)
{
	return expand(template, reader, AS_TEXT, out);
}

bool template_expand_numbers(const struct template *template, const struct value_reader *reader,
			     struct buffer *out)
{
	return expand(template, reader, AS_NUMBERS, out);
}

bool template_expand_json(const struct template *template, const struct value_reader *reader,
			  struct buffer *out)
{
	return expand(template, reader, AS_JSON, out);
}
