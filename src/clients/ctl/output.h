/* SPDX-License-Identifier: MIT */
#pragma once

#include "ctl/ctl.h"

/* All that oledctl prints goes through here, so that no name or message can steer a terminal. */

/* One line, on standard output or on standard error. */
void print_line(const char *format, ...) PRINTF_LIKE(1, 2);
void print_note(const char *format, ...) PRINTF_LIKE(1, 2);
/* Keeps line ends and tabs. */
void print_text(const char *text);
/* On one line, and as valid UTF-8 whatever its strings hold. */
void print_json(struct json_object *json);
/* Makes @json, which it takes over, the whole of what --json prints. */
void set_result(struct ctl *ctl, struct json_object *json);
/* Flushes standard output, and reports any write to it that failed. */
int output_flush(struct ctl *ctl);

/* "" for one, else "s". */
const char *plural(size_t count);

/* A line on standard error that rewrites itself, if that is a terminal and the work is slow. The
 * next thing printed wipes it. @total is 0 if unknown. */
void progress_show(const char *what, size_t done, size_t total);

#define TABLE_COLUMNS_MAX 12

/* Cells that are printed in aligned columns. All zero is an empty table. */
struct table {
	struct buffer cells;
	size_t column;
	int widths[TABLE_COLUMNS_MAX];
};

/* An empty cell shows as "-". */
void table_cell(struct table *table, const char *format, ...) PRINTF_LIKE(2, 3);
void table_end_row(struct table *table);
void table_row(struct table *table, const char *const *cells);
/* Frees it too. */
void table_print(struct table *table);

/* Refuses "-" where standard output is a terminal or carries JSON. Call it before the work. */
int check_output_path(struct ctl *ctl, const char *path);
/* "-" is standard output, or standard input. */
int write_output(struct ctl *ctl, const char *path, const struct buffer *bytes);
int read_input(struct ctl *ctl, const char *path, size_t limit, struct buffer *out);
/* Makes a request, with the options of the command line, and writes its reply out. */
int save_reply(struct ctl *ctl, const char *const *words, const char *path);
/* For messages. */
const char *input_name(const char *path);
