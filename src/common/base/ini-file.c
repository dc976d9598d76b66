/* SPDX-License-Identifier: MIT */
/*
 * inih cuts long lines, joins indented ones, passes over empty sections and reports only the first
 * fault. So it is handed one line at a time, and of a pair only the key and the separator.
 */
#include "base/ini-file.h"

#include <ctype.h>
#include <ini.h>
#include <stdio.h>
#include <string.h>

#include "base/buffer.h"
#include "base/cleanup.h"
#include "base/unicode.h"

#define STRINGIFY_VALUE(value) #value
#define STRINGIFY(name) STRINGIFY_VALUE(name)
#define NO_BREAK_SPACE "\xC2\xA0"
#define NOT_UTF8 "this is not UTF-8; save the file as UTF-8"

struct names {
	char section[INI_NAME_MAX + 1];
	char key[INI_NAME_MAX + 1];
};

struct reader {
	const struct ini_handler *handler;
	struct names section;
	struct names pair;
	struct ini_line line;
	char rest[INI_LINE_MAX + 1];
	bool in_broken_section;
	bool warned_of_code_page;
};

static size_t blank_at(const char *text)
{
	if (*text == ' ' || *text == '\t')
		return 1;
	return strncmp(text, NO_BREAK_SPACE, 2) == 0 ? 2 : 0;
}

static char *skip_blanks(char *text)
{
	while (blank_at(text))
		text += blank_at(text);
	return text;
}

char *ini_trim(char *text)
{
	char *start = skip_blanks(text), *end = start;

	for (text = start; *text; text = skip_blanks(text + 1))
		end = text + 1;
	*end = '\0';
	return start;
}

char *ini_trim_item(char *text)
{
	char *start = ini_trim(text), *end = *start == '"' ? strchr(start + 1, '"') : NULL;

	if (!end || end[1] || end == start + 1)
		return start;
	*end = '\0';
	return ini_trim(start + 1);
}

char *ini_next_item(char **rest, bool need_units)
{
	char *item = skip_blanks(*rest), *number = item + (*item == '"');
	size_t digits = strspn(number, "0123456789");

	if (need_units && digits > 0 && number[digits] == ',' &&
	    isdigit((unsigned char)number[digits + 1]))
		*rest = number + digits + 1;
	strsep(rest, ",");
	return ini_trim_item(item);
}

static char *to_lower(char *text)
{
	for (char *c = text; *c; c++)
		if (*c >= 'A' && *c <= 'Z')
			*c += 'a' - 'A';
	return text;
}

static int keep_names(void *userdata, const char *section, const char *key,
		      UNUSED const char *value)
{
	struct names *names = userdata;

	snprintf(names->section, sizeof(names->section), "%s", section);
	snprintf(names->key, sizeof(names->key), "%s", key);
	return 1;
}

static bool read_names(const char *text, size_t length, const char *ending, struct names *ret)
{
	char head[INI_NAME_MAX + 16];

	*ret = (struct names){ 0 };
	snprintf(head, sizeof(head), "%.*s%s", (int)length, text, ending);
	return ini_parse_string(head, keep_names, ret) == 0;
}

static bool ends_line(char *text)
{
	text = skip_blanks(text);
	return !*text || *text == ';' || *text == '#';
}

static const char *read_section(struct reader *reader, char *text)
{
	char *end = strchr(text, ']'), *name;

	if (!end || !ends_line(end + 1))
		return "a section is written [KIND NAME], alone on its line";
	*end = '\0';
	if (strlen(text + 1) > INI_NAME_MAX)
		return "at most " STRINGIFY(INI_NAME_MAX) " bytes may stand between [ and ]";
	if (!utf8_is_valid(text))
		return NOT_UTF8;
	if (!read_names(text, strlen(text), "]\nkey=", &reader->section))
		return "a section's name cannot hold ';'";

	text = ini_trim(reader->section.section);
	for (name = text; *name && !blank_at(name);)
		name++;
	reader->line.name = skip_blanks(name);
	*name = '\0';
	reader->line.kind = to_lower(text);
	reader->line.key = reader->line.value = NULL;
	reader->line.in_single_quotes = false;
	return NULL;
}

/* Leaves alone a value that merely starts with a quote, such as: "Live" now */
static bool unquote(char *value)
{
	char *end = value + 1, *out = value;

	if (*value != '"')
		return false;
	while (*end && *end != '"')
		end += *end == '\\' && end[1] ? 2 : 1;
	if (!*end || !ends_line(end + 1))
		return false;
	for (const char *in = value + 1; in < end; in++) {
		if (*in == '\\' && strchr("n\"\\", in[1]))
			*out++ = *++in == 'n' ? '\n' : *in;
		else
			*out++ = *in;
	}
	*out = '\0';
	return true;
}

static char *read_value(char *text, bool hash_comments)
{
	char *start = skip_blanks(text);

	if (unquote(start))
		return start;
	for (char *c = text; *c; c++) {
		char next = c[blank_at(c)];

		if (blank_at(c) && (next == ';' || (next == '#' && hash_comments))) {
			*c = '\0';
			break;
		}
	}
	return ini_trim(text);
}

static const char *read_pair(struct reader *reader, char *text)
{
	struct names *names = &reader->pair;
	char *separator = text + strcspn(text, "=:");

	if (!*separator || separator == text)
		return "expected KEY = VALUE, [SECTION] or a comment after ';'";
	*separator = '\0';
	text = ini_trim(text);
	if (strlen(text) > INI_NAME_MAX || !read_names(text, strlen(text), "=", names))
		return "what stands before '=' is not a key";
	reader->line.key = to_lower(names->key);
	text = skip_blanks(separator + 1);
	snprintf(reader->rest, sizeof(reader->rest), "%s", text);
	reader->line.rest = reader->rest;
	reader->line.in_single_quotes = *text == '\'';
	reader->line.value = text = read_value(separator + 1, reader->handler->hash_comments);
	reader->line.in_single_quotes &= strlen(text) > 1 && text[strlen(text) - 1] == '\'';
	return utf8_is_valid(names->key) && utf8_is_valid(reader->line.value) ? NULL : NOT_UTF8;
}

static void read_line(struct reader *reader, char *text)
{
	const struct ini_handler *handler = reader->handler;
	AUTO_FREE char *written = NULL;
	const char *problem;

	if (ends_line(text))
		return;
	reader->line.written = written = strdup(text);
	if (!written) {
		handler->problem(reader->line.number, "out of memory", handler->userdata);
		return;
	}
	text = ini_trim(text);
	if (*text == '[') {
		problem = read_section(reader, text);
		reader->in_broken_section = problem != NULL;
	} else if (reader->in_broken_section) {
		/* Its keys would be taken for those of the section before. */
		return;
	} else if (strlen(text) > INI_LINE_MAX) {
		problem = "the line is longer than " STRINGIFY(INI_LINE_MAX) " bytes";
	} else {
		problem = read_pair(reader, text);
	}

	if (problem)
		handler->problem(reader->line.number, problem, handler->userdata);
	else
		handler->line(&reader->line, handler->userdata);
}

static int read_legacy_line(struct reader *reader, const char *text)
{
	const struct ini_handler *handler = reader->handler;
	AUTO_BUFFER struct buffer recoded = { 0 };

	if (utf8_from_windows_1252(text, &recoded) < 0)
		return -ENOMEM;
	/* Only a guess: nothing in a file names its code page. */
	if (handler->warning && !reader->warned_of_code_page &&
	    utf8_is_valid(buffer_text(&recoded))) {
		handler->warning(
			reader->line.number,
			"this is not UTF-8, and is read as Windows-1252; save the file as UTF-8",
			handler->userdata);
		reader->warned_of_code_page = true;
	}
	read_line(reader, (char *)recoded.data);
	return 0;
}

int ini_file_parse(const void *bytes, size_t size, const struct ini_handler *handler,
		   struct error *error)
{
	struct reader reader = { .handler = handler, .line = { .kind = "", .name = "" } };
	AUTO_BUFFER struct buffer text = { 0 };
	int r = text_file_decode(bytes, size, &text, error);

	if (r < 0)
		return r;
	for (char *rest = (char *)text.data; rest;) {
		char *line = strsep(&rest, "\n");

		reader.line.number++;
		if (ends_line(line) || utf8_is_valid(line))
			read_line(&reader, line);
		else if (read_legacy_line(&reader, line) < 0)
			return error_no_memory(error);
	}
	return 0;
}
