/* SPDX-License-Identifier: MIT */
#include "states/live-face.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>

#include "base/digest.h"
#include "base/parse.h"
#include "base/words.h"

/* What stands between two braces. */
struct field {
	int value;
	bool is_number;
	bool zeros;
	int width;
	int decimals;
	const char *end;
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
		return text + 3 == field->end;
	}
	return *text == 'd' && text + 1 == field->end;
}

/* @text follows an opening brace. Returns as template_expand() does. */
static int read_field(const struct chart *chart, const char *text, struct field *ret,
		      struct error *error)
{
	size_t length = strcspn(text, ":}");
	char name[VALUE_NAME_SIZE];

	*ret = (struct field){ .end = strchr(text, '}') };
	if (!ret->end || length >= sizeof(name))
		return 0;
	snprintf(name, sizeof(name), "%.*s", (int)length, text);
	ret->value = chart_find_value(chart, name);
	if (ret->value < 0)
		return 0;
	if (text[length] == ':' && !read_format(text + length + 1, ret))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "{%.*s}: write a format as {%s:.1f} or {%s:02d}",
				 (int)MIN(ret->end - text, 64), text, name, name);
	return 1;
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

int template_expand(const struct chart *chart, const char *template,
		    const struct value_reader *reader, struct buffer *out, struct error *error)
{
	int named = 0;

	for (const char *brace; (brace = strchr(template, '{'));) {
		struct field field;
		int r = read_field(chart, brace + 1, &field, error);

		if (r < 0)
			return r;
		buffer_append(out, template, brace - template + (r == 0));
		if (r > 0)
			append_field(&field,
				     reader ? reader->read(field.value, reader->userdata) : NULL,
				     out);
		template = r > 0 ? field.end + 1 : brace + 1;
		named |= r;
	}
	return buffer_printf(out, "%s", template) < 0 ? error_no_memory(error) : named;
}

static void set_text(struct live_face *live, const char *text)
{
	size_t length = MIN(strlen(text), TEXT_BYTES_MAX);

	while (length > 0 && (text[length] & 0xC0) == 0x80)
		length--;
	memcpy(live->text, text, length);
	live->text[length] = '\0';
}

static void set_option(const struct chart *chart, const struct word_option *option,
		       const char *value, struct live_face *live)
{
	struct face tried = live->face;
	struct field field;

	if (face_set(&tried, option->name, value, NULL) > 0)
		live->face = tried;
	else if (tried.meter.type != live->face.meter.type) {
		live->face.meter.type = tried.meter.type;
		live->face.meter.value = nan("");
	}
	if (strcmp(option->name, "graph") == 0 && option->value[0] == '{' &&
	    read_field(chart, option->value + 1, &field, NULL) > 0)
		live->graphed = field.value;
}

int live_face_resolve(const struct chart *chart, const struct chart_state *state,
		      const struct value_reader *reader, struct live_face *ret)
{
	AUTO_FREE char *line = strdup(state->face);
	struct words words;
	const char *template;

	*ret = (struct live_face){ .face.text = ret->text, .graphed = -1 };
	if (!line)
		return -ENOMEM;
	words_split(line, &words, NULL);
	template = words.argument_count > 0 ? words.arguments[0] : "";
	for (size_t i = 0; i <= words.option_count; i++) {
		AUTO_BUFFER struct buffer text = { 0 };

		if (template_expand(chart, i == 0 ? template : words.options[i - 1].value, reader,
				    &text, NULL) == -ENOMEM)
			return -ENOMEM;
		ret->digest = digest_add(ret->digest, buffer_text(&text), text.size + 1);
		if (i == 0)
			set_text(ret, buffer_text(&text));
		else
			set_option(chart, &words.options[i - 1], buffer_text(&text), ret);
	}
	/* The icon was fitted once, so the label keeps to the lines that it was left. */
	if (state->has_icon && ret->face.label_below && ret->face.lines == 0)
		for (ret->face.lines = 1; *template; template ++)
			ret->face.lines += *template == '\n';
	return 0;
}
