/* SPDX-License-Identifier: MIT */
/* Any text as a formula, and as a text with braces. What compiles is evaluated. */
#include "states/template.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char *read_value(int index, UNUSED const void *userdata)
{
	static const char *const texts[] = {
		"-12.5 dB", NULL, "1e308", "Ä {a}", "{\"a\": [1, null, {\"b\": \"c\"}]}", "a\n\nb"
	};

	return texts[index];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static char lines[] = "state s 0\nframe s 1 0s\nvalue a 0s \"\"\nvalue b 0s \"\"\n"
			      "value c 0s \"\"\nvalue d 0s \"\"\nvalue j 0s \"\"\nvalue l 0s \"\"\n"
			      "declare j format json\ndeclare l format lines\n";
	static const struct value_reader reader = { .read = read_value };
	static struct chart *chart;
	AUTO_FREE char *text = strndup((const char *)data, size);
	AUTO(template_free) struct template *template = NULL;
	AUTO(formula_free) struct formula *formula = NULL;
	AUTO_BUFFER struct buffer out = { 0 };
	struct error error;

	if (!text || (!chart && chart_parse(lines, &chart, &error) < 0))
		abort();
	if (formula_new(chart, text, &formula, &error) == 0)
		formula_holds(formula, &reader);
	else if (error.place > strlen(text) + 1)
		abort();
	if (template_new(chart, text, &template, &error) == 0 && template) {
		template_expand(template, &reader, &out);
		template_expand_numbers(template, &reader, &out);
		template_expand_json(template, &reader, &out);
	}
	return 0;
}
