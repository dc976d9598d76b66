/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/ini-file.h"
#include "deck/draft.h"

/* What the files that read a deck's sections share. A @key has been through fold_word(). */

enum section {
	SECTION_NONE,
	SECTION_IGNORED, /* its heading has been complained of */
	SECTION_START,
	SECTION_SETUP,
	SECTION_STATE,
	SECTION_PAGE,
	SECTION_VALUE,
};

struct parser {
	struct draft *draft;
	enum section section;
	int index;	   /* of the section's state, page or value */
	struct index keys; /* of this section, to the line of each */
	unsigned line;
};

/* Fails if the section has had the key already. */
int parser_take_key(struct parser *parser, const char *key, struct error *error);
/* The trigger that @name, the end of the key @line, stands for. */
int parser_find_trigger(struct parser *parser, const char *name, const struct ini_line *line,
			struct error *error);
/* A list of "STATE", "PANEL:STATE" and "PAGE", for the state's last condition. */
void parser_read_consequences(struct parser *parser, const char *list);

/* parse-value.c */

/* Names the values beforehand, so that a state may use one that comes after it. */
void values_name_all(struct draft *draft, const void *bytes, size_t size);
int value_open(struct parser *parser, const struct ini_line *line, struct error *error);
int value_read_key(struct parser *parser, const char *key, const struct ini_line *line,
		   struct error *error);
/* After the last line. */
void values_check_all(struct draft *draft);
/* Returns as template_expand() does, and warns of a name that looks mistyped. */
int value_find_in(struct parser *parser, const char *text, struct error *error);

/* parse-action.c */

int condition_read(struct parser *parser, const char *text, struct error *error);
/* Returns 1, 0 if the key is no action's, or an error. */
int action_read(struct parser *parser, const char *key, const struct ini_line *line,
		struct error *error);
