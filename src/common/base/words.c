/* SPDX-License-Identifier: MIT */
#include "base/words.h"

#include <string.h>

#define BLANKS " \t\r"
#define OPTION_NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyz-"
#define BARE_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.,:/+%@#"

/* Inside double quotes an unknown escape keeps its backslash, as in a shell. */
static char unescape(char **cursor)
{
	static const char letters[] = "nrt\"\\$`", meanings[] = "\n\r\t\"\\$`";
	const char *letter = **cursor ? strchr(letters, **cursor) : NULL;

	if (!letter)
		return '\\';
	(*cursor)++;
	return meanings[letter - letters];
}

/* Unquotes the word at *@cursor in place, ends it with NUL and steps past it. */
static int read_word(char **cursor, struct error *error)
{
	char *in = *cursor, *out = in;
	bool quoted = false;

	while (*in && (quoted || !strchr(BLANKS, *in))) {
		char c = *in++;

		if (c == '"')
			quoted = !quoted;
		else if (c != '\\')
			*out++ = c;
		else if (quoted)
			*out++ = unescape(&in);
		else if (*in)
			*out++ = *in++;
		else
			return error_set(error, ERROR_BAD_REQUEST, "the line ends in a backslash");
	}
	if (quoted)
		return error_set(error, ERROR_BAD_REQUEST, "a double quote is not closed");
	*cursor = *in ? in + 1 : in;
	*out = '\0';
	return 0;
}

int words_split(char *line, struct words *ret, struct error *error)
{
	ret->argument_count = ret->option_count = 0;
	for (;;) {
		char *word = line + strspn(line, BLANKS);
		size_t name_length = strspn(word, OPTION_NAME_CHARACTERS);
		bool is_option = name_length > 0 && word[name_length] == '=';
		int r;

		if (!*word)
			return 0;
		if (ret->argument_count + ret->option_count == WORDS_MAX)
			return error_set(error, ERROR_BAD_REQUEST, "a line has at most %d words",
					 WORDS_MAX);
		line = word;
		r = read_word(&line, error);
		if (r < 0)
			return r;
		if (is_option) {
			word[name_length] = '\0';
			ret->options[ret->option_count++] =
				(struct word_option){ word, word + name_length + 1 };
		} else {
			ret->arguments[ret->argument_count++] = word;
		}
	}
}

const char *words_option(const struct words *words, const char *name)
{
	for (size_t i = 0; i < words->option_count; i++)
		if (strcmp(words->options[i].name, name) == 0)
			return words->options[i].value;
	return NULL;
}

static void separate(struct buffer *line)
{
	if (line->size > 0 && line->data[line->size - 1] != '\n')
		buffer_append(line, " ", 1);
}

static int append_text(struct buffer *line, const char *text, bool quote)
{
	static const char specials[] = "\n\r\t\"\\", letters[] = "nrt\"\\";

	if (!quote && *text && !text[strspn(text, BARE_CHARACTERS)]) {
		buffer_append(line, text, strlen(text));
		return line->failed ? -ENOMEM : 0;
	}
	buffer_append(line, "\"", 1);
	for (; *text; text++) {
		const char *special = strchr(specials, *text);

		if (special)
			buffer_append(line, "\\", 1);
		buffer_append(line, special ? &letters[special - specials] : text, 1);
	}
	buffer_append(line, "\"", 1);
	return line->failed ? -ENOMEM : 0;
}

int words_append(struct buffer *line, const char *argument)
{
	separate(line);
	return append_text(line, argument, false);
}

int words_append_quoted(struct buffer *line, const char *argument)
{
	separate(line);
	return append_text(line, argument, true);
}

int words_append_option(struct buffer *line, const char *name, const char *value)
{
	separate(line);
	buffer_printf(line, "%s=", name);
	return append_text(line, value, false);
}
