/* SPDX-License-Identifier: MIT */
#include "states/live-face.h"

#include <math.h>

#include "base/array.h"
#include "base/digest.h"
#include "base/words.h"

#define FIRST_STORE_FORMAT 2

struct live_option {
	const struct face_option *option;
	struct template *template;
};

static void note_template(struct live_face *live, const struct template *template)
{
	template_add_reads(template, &live->reads);
	live->store_format = MAX(live->store_format, template_store_format(template));
}

static int add_option(struct live_face *live, const struct chart *chart,
		      const struct word_option *given)
{
	const struct face_option *option = face_option_find(given->name);
	AUTO(template_free) struct template *template = NULL;

	if (!option || face_take_meter(&live->fixed, option, NULL) < 0)
		return 0;
	live->store_format =
		MAX(live->store_format, face_option_store_format(option, given->value));
	template_new(chart, given->value, &template, NULL);
	if (!template) {
		option->set(&live->fixed, given->value, NULL);
		return 0;
	}
	if (ARRAY_GROW(live->options, live->option_count) < 0)
		return -ENOMEM;
	if (option->meter == METER_GRAPH)
		live->graphed = template_first_value(template);
	note_template(live, template);
	live->options[live->option_count++] =
		(struct live_option){ .option = option, .template = TAKE(template) };
	return 0;
}

struct live_face *live_face_new(const struct chart *chart, const char *words, bool has_icon)
{
	AUTO(live_face_free) struct live_face *live = malloc(sizeof(*live));
	AUTO_FREE char *line = strdup(words);
	struct words split;

	if (!live)
		return NULL;
	*live = (struct live_face){ .words = strdup(words),
				    .has_icon = has_icon,
				    .graphed = -1,
				    .store_format = FIRST_STORE_FORMAT };
	if (!live->words || !line)
		return NULL;
	words_split(line, &split, NULL);
	live->text = strdup(split.argument_count > 0 ? split.arguments[0] : "");
	if (!live->text)
		return NULL;
	template_new(chart, live->text, &live->text_template, NULL);
	if (live->text_template)
		note_template(live, live->text_template);
	for (size_t i = 0; i < split.option_count; i++)
		if (add_option(live, chart, &split.options[i]) < 0)
			return NULL;
	return TAKE(live);
}

void live_face_free(struct live_face *live)
{
	if (!live)
		return;
	for (size_t i = 0; i < live->option_count; i++)
		template_free(live->options[i].template);
	template_free(live->text_template);
	free(live->options);
	free(live->text);
	free(live->words);
	free(live);
}

static void set_text(struct resolved_face *resolved, const char *text)
{
	size_t length = MIN(strlen(text), TEXT_BYTES_MAX);

	while (length > 0 && (text[length] & 0xC0) == 0x80)
		length--;
	memcpy(resolved->text, text, length);
	resolved->text[length] = '\0';
	resolved->face.text = resolved->text;
	resolved->digest = digest_add(0, resolved->text, length + 1);
}

/* Returns whether it could be set. */
static bool resolve_option(const struct live_option *live, const struct value_reader *reader,
			   struct buffer *text, struct resolved_face *resolved)
{
	const struct face_option *option = live->option;
	bool all_set = (option->takes_numbers ? template_expand_numbers
					      : template_expand)(live->template, reader, text);

	/* So that "--" has its room in a "widest", as it has in the text. */
	if (!all_set && strcmp(option->name, "widest") != 0)
		return false;
	if (option->set(&resolved->face, buffer_text(text), &resolved->problem) == 0)
		return true;
	error_prefix(&resolved->problem, "%s", option->name);
	return false;
}

int live_face_resolve(const struct live_face *live, const struct value_reader *reader,
		      struct resolved_face *ret)
{
	AUTO_BUFFER struct buffer text = { 0 };
	bool is_meter_empty = false;

	ret->face = live->fixed;
	if (live->text_template)
		template_expand(live->text_template, reader, &text);
	set_text(ret, live->text_template ? buffer_text(&text) : live->text);
	*ret->problem.message = '\0';
	for (size_t i = 0; i < live->option_count; i++) {
		buffer_drop_front(&text, text.size);
		is_meter_empty |= !resolve_option(&live->options[i], reader, &text, ret) &&
				  live->options[i].option->takes_numbers;
		ret->digest = digest_add(ret->digest, buffer_text(&text), text.size + 1);
	}
	if (is_meter_empty)
		ret->face.meter.value = nan("");
	/* The icon was fitted once, so the label keeps to the lines that it was left. */
	if (live->has_icon && ret->face.arrangement == ARRANGE_BELOW && ret->face.lines == 0) {
		ret->face.lines = 1;
		for (const char *letter = live->text; *letter; letter++)
			ret->face.lines += *letter == '\n';
	}
	return text.failed ? -ENOMEM : 0;
}
