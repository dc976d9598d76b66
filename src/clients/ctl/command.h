/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"
#include "ctl/verb.h"

/* A command line, sorted by the table of verbs. Its strings are those of argv. */
struct command {
	const char *socket;
	bool json;
	bool help;
	bool version;

	const char *group;	 /* the first word of a verb of two, until the second comes */
	const struct verb *verb; /* NULL if none was named */
	const char **arguments;	 /* ends with NULL */
	size_t argument_count;
	size_t plain_count;		      /* of the arguments, those before "--" */
	bool options_ended;		      /* by "--" */
	const char *values[VERB_OPTIONS_MAX]; /* of verb_options(); NULL if not given, or off */
	const struct verb_option *unfinished; /* the last word was this, without its value */
};

/* Reads all of @words even after a fault, so that --json and --help count wherever they stand. The
 * error is the first. Either way, clear the command afterwards. */
int command_parse(struct command *command, char *const *words, size_t count, struct error *error);
/* Whether there is a verb, with the right number of arguments. */
int command_check(const struct command *command, struct error *error);
void command_clear(struct command *command);

/* The value of one of the verb's options, already checked against its type; NULL if not given. */
const char *command_option(const struct command *command, const char *name);

/* The second word of @verb, if its first is @group; else NULL. */
const char *verb_in_group(const struct verb *verb, const char *group);

#define PATTERN_SIZE 64
/* Copies the word of verb->arguments that argument @index answers to, without its "[]" and "...".
 * False if the verb takes no such argument. */
bool verb_argument_pattern(const struct verb *verb, size_t index, char ret[PATTERN_SIZE]);
