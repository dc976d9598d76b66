/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/ini-file.h"
#include "base/parse.h"
#include "deck/draft.h"

/* What the files that read a deck's sections share. */

#define OTHER_PANELS "*"

struct parser;

/* Reads a heading, or the line of one key. The caller adds the line's number to an error, and
 * takes its error.place to be in the line's value. */
typedef int (*line_fn)(struct parser *parser, const struct ini_line *line, struct error *error);

struct deck_key {
	const char *name;
	line_fn read;
	bool repeats;	    /* else a section has it once, or once for each trigger */
	bool takes_trigger; /* as in "run-top.hold" */
	bool is_text;	    /* its value is users' text, in which " # " starts no comment */
	bool is_code;	    /* its value may have such text in double quotes */
};

struct deck_section {
	const char *kind;
	line_fn open;		     /* NULL if its heading has no name */
	const struct deck_key *keys; /* ends with an empty row; NULL if each key is a panel */
	line_fn read_panel;
	bool takes_face; /* and so each of a face's options is a key too */
};

extern const struct deck_key state_keys[];
extern const struct deck_key value_keys[];
extern const struct deck_key setup_keys[];
extern const struct deck_key mqtt_keys[];

struct parser {
	struct draft *draft;
	const struct deck_section *section; /* NULL before the first, and after a bad heading */
	bool has_had_heading;
	int index;		/* of the section's state, page or value */
	struct index keys;	/* of this section, to the line of each */
	struct index cell_keys; /* likewise, of the cell or the cell's case that is being read */
	struct draft_move others[1 + CHART_PAGES_MAX]; /* the "*" of [start], and of each page */

	unsigned line;
	char key[FOLDED_WORD_SIZE]; /* as the manual spells it, without its trigger */
	struct trigger trigger;
};

/* parse.c */

typedef int (*item_fn)(struct parser *parser, char *item, struct error *error);

/* Complains of each item between commas by itself. A comma at the end does no harm. With
 * @need_units, as ini_next_item(). */
void parser_read_list(struct parser *parser, const char *key, const char *list, bool need_units,
		      item_fn read_item);

/* A copy to free, or NULL. Text pasted from a web page has no-break spaces. */
char *with_plain_spaces(const char *text);
/* Cuts off what follows " # ", and trims, in place. */
const char *without_comment(char *value);

void parser_read_line(struct parser *parser, const struct ini_line *given);
/* The state whose rules are being read, or CHART_SETUP. */
int parser_owner(const struct parser *parser);

/* cases.c */

/* The lines of a state whose heading has been read. */
void cases_read_state(struct parser *parser, const struct ini_section *section);

/* parse-state.c */

/* Goes on to a new case of the state, or complains and returns false. */
bool state_open_case(struct parser *parser, const struct ini_line *line);
int state_open(struct parser *parser, const struct ini_line *line, struct error *error);
int state_read_face_key(struct parser *parser, const struct ini_line *line, struct error *error);

/* Sets parser.key in @face, and adds it to @face_keys. Returns 1 if it follows a value. */
int face_read_key(struct parser *parser, const struct ini_line *line, struct face *face,
		  struct buffer *face_keys, struct error *error);

/* parse-rows.c */

int row_read(struct parser *parser, const struct ini_line *line, struct error *error);
int rows_read(struct parser *parser, const struct ini_line *line, struct error *error);
int cell_read(struct parser *parser, const struct ini_line *line, struct error *error);
int length_read(struct parser *parser, const struct ini_line *line, struct error *error);
int hidden_read(struct parser *parser, const struct ini_line *line, struct error *error);
/* Returns whether the key is a cell's, which some of a state's are after its first row. */
bool cell_find_key(const struct parser *parser, const char *word, struct deck_key *ret);

/* parse-board.c: [start], [page NAME] and [setup]. */

int page_open(struct parser *parser, const struct ini_line *line, struct error *error);
int start_read(struct parser *parser, const struct ini_line *line, struct error *error);
int page_read(struct parser *parser, const struct ini_line *line, struct error *error);
/* After the last line, when it is known which panels a "*" stands for. */
void others_place_all(struct parser *parser);
/* Takes "PANEL:" off the front of *@item, if it is there. */
int parser_read_panel_prefix(struct parser *parser, char **item, int *ret, struct error *error);
/* Copies move.to. */
int parser_add_move(struct parser *parser, struct draft_move move, struct error *error);

/* parse-value.c */

/* Names the values beforehand, so that a state may use one that comes after it. */
void values_name_all(struct draft *draft);
int value_open(struct parser *parser, const struct ini_line *line, struct error *error);
/* Copies @text. Fails if the value has a source already. */
int value_take_source(struct parser *parser, enum feed_source source, const char *text,
		      struct error *error);
/* After the last line. */
void values_check_all(struct draft *draft);
/* Returns 1 if @text names a value, 0 or an error, and warns of a name that looks mistyped. */
int value_find_in(struct parser *parser, const char *text, struct error *error);

/* parse-rule.c */

/* Sets parser.trigger from what follows a key's name: nothing, "-SWITCH", ".ENDING" or both. */
int trigger_read(struct parser *parser, const char *suffix, const struct ini_line *line,
		 struct error *error);
int moves_read(struct parser *parser, const struct ini_line *line, struct error *error);
int condition_read(struct parser *parser, const struct ini_line *line, struct error *error);
int change_read(struct parser *parser, const struct ini_line *line, struct error *error);
int set_read(struct parser *parser, const struct ini_line *line, struct error *error);
int timeout_read(struct parser *parser, const struct ini_line *line, struct error *error);
int command_read(struct parser *parser, const struct ini_line *line, struct error *error);
/* Takes what the action owns, also when it fails. */
int parser_add_action(struct parser *parser, struct script_action action, struct error *error);

/* parse-typing.c */

int chords_read(struct parser *parser, const struct ini_line *line, struct error *error);
int typed_text_read(struct parser *parser, const struct ini_line *line, struct error *error);
int keyboard_layout_read(struct parser *parser, const struct ini_line *line, struct error *error);
/* After the last line, when the layout is known. */
void typing_check_all(struct draft *draft);

/* parse-source.c */

int file_source_read(struct parser *parser, const struct ini_line *line, struct error *error);
int command_source_read(struct parser *parser, const struct ini_line *line, struct error *error);
int system_source_read(struct parser *parser, const struct ini_line *line, struct error *error);

/* parse-mqtt.c */

int topic_source_read(struct parser *parser, const struct ini_line *line, struct error *error);
int message_read(struct parser *parser, const struct ini_line *line, struct error *error);
/* After the last line. */
void mqtt_check_all(struct draft *draft);
