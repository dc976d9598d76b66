/* SPDX-License-Identifier: MIT */
#include "states/template.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>

#include "base/array.h"
#include "base/parse.h"

/* A pair of braces with a value in them. */
struct field {
	size_t start; /* in the template's text, with the braces */
	size_t end;
	int value;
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

/* Returns 1, or 0 if the brace at @start is text. */
static int read_field(const struct chart *chart, const char *text, size_t start, struct field *ret,
		      struct error *error)
{
	const char *inside = text + start + 1, *end = strchr(inside, '}');
	size_t length = strcspn(inside, ":}");
	char name[VALUE_NAME_SIZE];

	if (!end || length >= sizeof(name))
		return 0;
	snprintf(name, sizeof(name), "%.*s", (int)length, inside);
	*ret = (struct field){ .start = start,
			       .end = end + 1 - text,
			       .value = chart_find_value(chart, name) };
	if (ret->value < 0)
		return 0;
	if (inside[length] == ':' && !read_format(inside + length + 1, ret))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "{%.*s}: write a format as {%s:.1f} or {%s:02d}",
				 (int)MIN(end - inside, 64), inside, name, name);
	return 1;
}

int template_new(const struct chart *chart, const char *text, struct template **ret,
		 struct error *error)
{
	AUTO(template_free) struct template *template = calloc(1, sizeof(*template));

	if (!template || !(template->text = strdup(text)))
		return error_no_memory(error);
	for (const char *brace = text; (brace = strchr(brace, '{'));) {
		struct field field;
		int r = read_field(chart, text, brace - text, &field, error);

		if (r < 0)
			return r;
		brace = r > 0 ? text + field.end : brace + 1;
		if (r == 0)
			continue;
		if (ARRAY_GROW(template->fields, template->field_count) < 0)
			return error_no_memory(error);
		template->fields[template->field_count++] = field;
	}
	*ret = template->field_count > 0 ? TAKE(template) : NULL;
	return 0;
}

void template_free(struct template *template)
{
	if (!template)
		return;
	free(template->fields);
	free(template->text);
	free(template);
}

void template_add_reads(const struct template *template, struct value_set *reads)
{
	for (size_t i = 0; i < template->field_count; i++)
		value_set_add(reads, template->fields[i].value);
}

int template_first_value(const struct template *template)
{
	return template->fields[0].start == 0 ? template->fields[0].value : -1;
}

static void append_field(const struct field *field, const char *text, struct buffer *out)
{
	double number;

	if (!text || !field->is_number || parse_number(text, &number, NULL) < 0) {
		buffer_printf(out, "%s", text ? text : UNSET_TEXT);
		return;
	}
	/* Not "-0". */
	if (fabs(number) <= 0.5 / pow(10, field->decimals))
		number = 0;
	if (field->zeros)
		buffer_printf(out, "%0*.*f", field->width, field->decimals, number);
	else
		buffer_printf(out, "%*.*f", field->width, field->decimals, number);
}

void template_expand(const struct template *template, const struct value_reader *reader,
		     struct buffer *out)
{
	size_t done = 0;

	for (size_t i = 0; i < template->field_count; i++) {
		const struct field *field = &template->fields[i];

		buffer_append(out, template->text + done, field->start - done);
		append_field(field, reader ? reader->read(field->value, reader->userdata) : NULL,
			     out);
		done = field->end;
	}
	buffer_printf(out, "%s", template->text + done);
}
