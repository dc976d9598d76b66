/* SPDX-License-Identifier: MIT */
#include "ctl/output.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/byte-reader.h"
#include "base/clock.h"
#include "base/file.h"
#include "base/unicode.h"

#define PROGRESS_INTERVAL_US (200 * US_PER_MS)
#define CLEAR_LINE "\r\033[K"

static bool progress_is_visible;

static void progress_wipe(void)
{
	if (progress_is_visible)
		fputs(CLEAR_LINE, stderr);
	progress_is_visible = false;
}

void progress_show(const char *what, size_t done, size_t total)
{
	static uint64_t due_us;
	uint64_t now_us = clock_now_us();
	bool first = due_us == 0;

	if (now_us < due_us)
		return;
	due_us = now_us + PROGRESS_INTERVAL_US;
	if (first || !isatty(STDERR_FILENO))
		return;
	if (total > 0)
		fprintf(stderr, CLEAR_LINE "%s: %zu of %zu", what, done, total);
	else
		fprintf(stderr, CLEAR_LINE "%s: %zu", what, done);
	progress_is_visible = true;
}

PRINTF_LIKE(1, 0) static char *format_printable(const char *format, va_list arguments)
{
	char *text;

	if (vasprintf(&text, format, arguments) < 0)
		return NULL;
	utf8_make_printable(text);
	return text;
}

PRINTF_LIKE(2, 0) static void print_to(FILE *stream, const char *format, va_list arguments)
{
	AUTO_FREE char *text = format_printable(format, arguments);

	progress_wipe();
	fprintf(stream, "%s\n", text ? text : "(out of memory)");
}

void print_line(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print_to(stdout, format, arguments);
	va_end(arguments);
}

void print_note(const char *format, ...)
{
	va_list arguments;

	fflush(stdout);
	va_start(arguments, format);
	print_to(stderr, format, arguments);
	va_end(arguments);
}

static bool is_control(int32_t character)
{
	return character < 0x20 || (character >= 0x7F && character < 0xA0);
}

void print_text(const char *text)
{
	progress_wipe();
	while (*text) {
		const char *start = text;
		int32_t character = utf8_next(&text);

		if (is_control(character) && character != '\n' && character != '\t')
			putchar('?');
		else
			fwrite(start, 1, text - start, stdout);
	}
}

void print_json(struct json_object *json)
{
	const char *text = json_object_to_json_string_ext(
		json, JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE);

	progress_wipe();
	/* json-c passes stray bytes and the upper control characters through. */
	while (text && *text) {
		const char *start = text;
		int32_t character = utf8_next(&text);

		if (is_control(character))
			printf("\\u%04x", character < 0 ? 0xFFFDu : (unsigned)character);
		else
			fwrite(start, 1, text - start, stdout);
	}
	putchar('\n');
}

void set_result(struct ctl *ctl, struct json_object *json)
{
	json_object_put(ctl->result);
	ctl->result = json;
}

int output_flush(struct ctl *ctl)
{
	progress_wipe();
	if (fflush(stdout) == 0 && !ferror(stdout))
		return 0;
	return error_set(&ctl->error, ERROR_FAILED, "standard output: %s", strerror(errno));
}

const char *plural(size_t count)
{
	return count == 1 ? "" : "s";
}

static int character_count(const char *text)
{
	int count = 0;

	while (utf8_next(&text) != 0)
		count++;
	return count;
}

/* Cells are printable, so a tab can end each and a newline each row. */
void table_cell(struct table *table, const char *format, ...)
{
	AUTO_FREE char *text = NULL;
	const char *shown;
	va_list arguments;

	if (table->column == TABLE_COLUMNS_MAX)
		return;
	va_start(arguments, format);
	text = format_printable(format, arguments);
	va_end(arguments);
	shown = text && *text ? text : "-";
	buffer_printf(&table->cells, "%s%s", table->column ? "\t" : "", shown);
	table->widths[table->column] = MAX(table->widths[table->column], character_count(shown));
	table->column++;
}

void table_end_row(struct table *table)
{
	buffer_append(&table->cells, "\n", 1);
	table->column = 0;
}

void table_row(struct table *table, const char *const *cells)
{
	for (; *cells; cells++)
		table_cell(table, "%s", *cells);
	table_end_row(table);
}

void table_print(struct table *table)
{
	char *rows = table->cells.failed ? NULL : (char *)table->cells.data;

	while (rows && *rows) {
		char *cells = strsep(&rows, "\n");

		for (size_t column = 0; cells; column++) {
			const char *cell = strsep(&cells, "\t");

			printf("%s%*s", cell,
			       cells ? table->widths[column] - character_count(cell) + 2 : 0, "");
		}
		putchar('\n');
	}
	buffer_clear(&table->cells);
	*table = (struct table){ 0 };
}

static bool is_standard(const char *path)
{
	return strcmp(path, "-") == 0;
}

int check_output_path(struct ctl *ctl, const char *path)
{
	if (is_standard(path) && ctl->command.json)
		return ctl_misuse(ctl, "standard output cannot carry both a PNG and JSON");
	if (is_standard(path) && isatty(STDOUT_FILENO))
		return ctl_misuse(ctl, "a PNG would garble the terminal; name a file, or redirect");
	return 0;
}

int write_output(struct ctl *ctl, const char *path, const struct buffer *bytes)
{
	int fd = is_standard(path)
			 ? dup(STDOUT_FILENO)
			 : open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOCTTY, 0666);
	int r = fd < 0 ? -errno : write_all(fd, bytes->data, bytes->size);

	if (fd >= 0 && close(fd) < 0 && r == 0)
		r = -errno;
	if (r < 0)
		return error_set(&ctl->error, ERROR_FAILED, "%s: cannot write: %s",
				 is_standard(path) ? "standard output" : path, strerror(-r));
	return 0;
}

int save_reply(struct ctl *ctl, const char *const *words, const char *path)
{
	struct request_options options = ctl_request_options(ctl);
	AUTO_BUFFER struct buffer reply = { 0 };
	int r = check_output_path(ctl, path);

	if (r == 0)
		r = ctl_call(ctl, words, options.list, NULL, &reply);
	return r < 0 ? r : write_output(ctl, path, &reply);
}

const char *input_name(const char *path)
{
	return is_standard(path) ? "standard input" : path;
}

int read_input(struct ctl *ctl, const char *path, size_t limit, struct buffer *out)
{
	struct byte_reader reader = byte_reader_from_fd(STDIN_FILENO, limit, -1);
	int r;

	if (!is_standard(path))
		return file_read(AT_FDCWD, path, limit, out, &ctl->error);
	r = byte_reader_read_all(&reader, limit, out, &ctl->error);
	if (r < 0)
		error_prefix(&ctl->error, "%s", input_name(path));
	return r;
}
