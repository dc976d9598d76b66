/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "deck/script.h"
#include "picture/frame.h"

/* Deck files, as oledd-deck(5) describes them. For clients: the daemon only ever sees a bundle. */

#define DECK_FILE_BYTES_MAX (16 * MIB)
/* The file that deck_export() writes, and that is read when a deck's path names a folder. */
#define DECK_FILE_NAME "deck.ini"

struct deck_panel {
	const char *name;
	struct geometry geometry; /* as mounted */
	struct switch_set switches;
};

/* What a deck is for, from the daemon's status. */
struct deck_board {
	const struct deck_panel *panels;
	size_t panel_count;
	const char *const *fonts; /* as for fonts_new() */
};

struct deck_problem {
	const char *file;
	unsigned line; /* 0 for the file as a whole */
	bool is_warning;
	const char *message; /* printable UTF-8, without the file and line */
	unsigned column;     /* in characters; 0 if it is the line as a whole */
};

/* "FILE", "FILE:LINE" or "FILE:LINE:COLUMN", and then ": " and the message. */
void deck_problem_format(const struct deck_problem *problem, struct buffer *out);

/* Either function may be NULL. Problems come in the order of their lines, after all progress. */
struct deck_observer {
	void (*problem)(const struct deck_problem *problem, void *userdata);
	void (*progress)(size_t done, size_t total, void *userdata);
	void *userdata;
};

struct deck_summary {
	size_t states;
	size_t pictures; /* one for each frame and kind of panel */
	size_t warnings;
	bool needs_running; /* it has actions, or values that "oledctl run" feeds */
};

/*
 * These five read the deck at @path and report every problem to @observer. If any is more than a
 * warning they fail with ERROR_INVALID_ARGUMENT and a message that counts them. @ret_summary may
 * be NULL.
 */

/* Reads every picture too. With @board NULL it leaves out only the checks that need panels. */
int deck_check(const char *path, const struct deck_board *board,
	       const struct deck_observer *observer, struct deck_summary *ret_summary,
	       struct error *error);

/* Checks, fits the pictures, and appends the payload of the request "deck load" to @bundle. */
int deck_build(const char *path, const struct deck_board *board,
	       const struct deck_observer *observer, struct buffer *bundle,
	       struct deck_summary *ret_summary, struct error *error);

/* The same, and gives what is left for "oledctl run" to do. */
int deck_build_script(const char *path, const struct deck_board *board,
		      const struct deck_observer *observer, struct buffer *bundle,
		      struct script **ret, struct error *error);

/* Appends the states and their triggers to @out for Graphviz. Reads no picture; @board may be
 * NULL. */
int deck_graph(const char *path, const struct deck_board *board,
	       const struct deck_observer *observer, struct buffer *out, struct error *error);

/* Appends the deck to @out with its repetition written out. Checks nothing else. */
int deck_expand(const char *path, const struct deck_observer *observer, struct buffer *out,
		struct error *error);

/* Writes the reply to "deck export" into @folder, as a deck that builds the same bundle again.
 * Makes the folder, and refuses one that holds anything. */
int deck_export(const void *bundle, size_t size, const char *folder, struct error *error);
