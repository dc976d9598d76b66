/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "base/ini-outline.h"

/*
 * The first stage of reading a deck. It carries out "for", "panel" with "page", and "like", in that
 * order, and leaves sections that could have been written by hand.
 *
 * Each copy of a line has a number of its own, beyond those of any file. Later stages pass it
 * round as they do any line's, and it is looked up only when it is shown to the user.
 */

#define EXPAND_ROUNDS_MAX 10000
#define EXPAND_VARIABLES_MAX 16

struct line_origin {
	unsigned line;	  /* as written */
	const char *note; /* which copy of it, such as "round 2: n = 5"; NULL if it is no copy */
};

/* All zero is an empty one. */
struct expansion {
	struct ini_outline outline;
	struct line_origin *origins;
	size_t origin_count;
	const struct ini_handler *handler; /* while it is being made */
};

/* Calls only the handler's problem() and warning(). Fails if the bytes are not text. */
int expansion_read(struct expansion *expansion, const void *bytes, size_t size,
		   const struct ini_handler *handler, struct error *error);
struct line_origin expansion_origin(const struct expansion *expansion, unsigned number);
void expansion_print(const struct expansion *expansion, struct buffer *out);
void expansion_clear(struct expansion *expansion);

/* A case and a row own the lines that follow them, so a section's plain lines must come first. */
enum line_part {
	PART_PLAIN,
	PART_CASES,
	PART_ROWS,
	PART_COUNT
};

/* For a state's lines, in order. */
void expansion_find_role(const struct ini_line *line, struct ini_role *role);
/* Lines with the same topic replace one another. Returns whether it says what a state does. */
bool expansion_find_topic(const struct ini_line *line, char *ret, size_t size);

/* What expand.c and expand-for.c share. */

void expansion_complain(struct expansion *expansion, unsigned number, const char *format, ...)
	PRINTF_LIKE(3, 4);
/* The number for a copy of the line @number. @note must last as long as the outline. */
unsigned expansion_number_copy(struct expansion *expansion, unsigned number, const char *note);
/* Reads @text as the line @number, and adds it as ini_outline_add() does. */
bool expansion_add_text(struct expansion *expansion, size_t index, unsigned number,
			const struct buffer *text);
/* A value with plain spaces and without its comment. To be freed; NULL when out of memory. */
char *expansion_words(const char *value);
/* Whether the keys of such a section are the names of panels. */
bool expansion_lists_panels(const char *kind);
/* Adds a copy of @section to the outline for each round. Returns false if it has no "for". */
bool expansion_repeat(struct expansion *expansion, const struct ini_section *section);
