/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/ini-file.h"

/* An INI file held as its sections, for what needs more than one line at a time. */

#define INI_LIKE_DEPTH_MAX 16
/* Of all that an outline gains by copying. */
#define INI_COPIED_LINES_MAX 200000
#define INI_COPIED_MIB_MAX 8

struct ini_section {
	struct ini_line heading; /* all empty for the lines before the first heading */
	struct ini_line *lines;
	size_t line_count;
};

/* All zero is an empty outline. It owns every text, so lines may be copied between sections. */
struct ini_outline {
	struct ini_section *sections;
	size_t section_count;
	char **texts;
	size_t text_count;
	size_t copied_lines;
	size_t copied_bytes;
	bool is_full;	    /* a limit on copies was passed */
	bool out_of_memory; /* lets a run of changes be checked once */
};

/* As ini_file_parse(), but the lines go to the outline in place of handler.line. */
int ini_outline_read(struct ini_outline *outline, const void *bytes, size_t size,
		     const struct ini_handler *handler, struct error *error);
void ini_outline_replay(const struct ini_outline *outline, const struct ini_handler *handler);
void ini_outline_clear(struct ini_outline *outline);

/* Copies @line. A heading opens a section at the end; a pair goes to the section @index. */
void ini_outline_add(struct ini_outline *outline, size_t index, const struct ini_line *line);
/* A copy of @text that lasts as long as the outline; "" when out of memory. */
const char *ini_outline_keep(struct ini_outline *outline, const char *text);
/* Counts a line of @bytes that is about to be copied. Past a limit it returns false, and the first
 * time it reports a problem on the line @number. */
bool ini_outline_afford(struct ini_outline *outline, size_t bytes, unsigned number,
			const struct ini_handler *handler);

/* Where a line goes when two sections are joined. */
struct ini_role {
	int part; /* lines are sorted by this, the inherited ones of each part first */
	/* A section's own line replaces the inherited ones with the same topic, unless it is "". */
	char topic[INI_LINE_MAX + 1];
	int context; /* for find_role() to carry from line to line */
};

struct ini_likeness {
	int part_count;
	/* Equal for all spellings of a section's name. To be freed; NULL when out of memory. */
	char *(*fold_name)(const char *name);
	/* @role is that of the line before, and all zero at first. */
	void (*find_role)(const struct ini_line *line, struct ini_role *role);
	/* May be NULL: whether "like" is an ordinary key in sections of this kind. */
	bool (*is_exempt)(const char *kind);
	/* May be NULL: the number for a copy of the line @number. Gets the handler's userdata. */
	unsigned (*renumber)(unsigned number, const struct ini_line *heading, void *userdata);
};

/* Replaces each "like = NAME" by the lines of the section of that name and the same kind. */
void ini_outline_inherit(struct ini_outline *outline, const struct ini_likeness *likeness,
			 const struct ini_handler *handler);
