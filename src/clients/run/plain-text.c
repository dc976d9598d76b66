/* SPDX-License-Identifier: MIT */
#include "run/plain-text.h"

#include <string.h>

#include "base/unicode.h"

#define ESCAPE '\033'

/* Returns what follows the sequence of ECMA-48 that begins after an ESCAPE. */
static const char *skip_sequence(const char *in)
{
	if (*in == ']') {
		in += strcspn(in, "\a\033\n");
		return in + (*in == '\a');
	}
	if (*in == '[')
		in += 1 + strspn(in + 1, "0123456789:;<=>?");
	while (*in >= ' ' && *in <= '/')
		in++;
	return in + (*in >= '0' && *in <= '~');
}

void plain_text_make(char *text, size_t size)
{
	char *out = text;

	for (const char *in = text; in < text + size;) {
		char c = *in++;

		if (c == ESCAPE)
			in = skip_sequence(in);
		else if (c == '\r' && (*in == '\n' || !*in))
			continue;
		else
			*out++ = (char)(c == '\t' ? ' ' : c == '\r' ? '\n' : c ? c : '?');
	}
	*out = '\0';
	for (char *end; (end = strchr(text, '\n')); text = end + 1) {
		*end = '\0';
		utf8_make_printable(text);
		*end = '\n';
	}
	utf8_make_printable(text);
}
