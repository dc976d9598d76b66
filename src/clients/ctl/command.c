/* SPDX-License-Identifier: MIT */
#include "ctl/command.h"

#include <ctype.h>
#include <stdio.h>

#include "base/buffer.h"
#include "base/cleanup.h"
#include "base/parse.h"
#include "face/face.h"

#define CHOICES_MAX 8

const char *verb_in_group(const struct verb *verb, const char *group)
{
	size_t length = strlen(group);

	if (strncmp(verb->name, group, length) != 0 || verb->name[length] != ' ')
		return NULL;
	return verb->name + length + 1;
}

bool verb_argument_pattern(const struct verb *verb, size_t index, char ret[PATTERN_SIZE])
{
	for (const char *word = verb->arguments; *word; index--) {
		size_t length = strcspn(word, " ");
		const char *dots = memmem(word, length, "...", 3);
		size_t bracket = *word == '[';

		if (index == 0 || dots) {
			length = dots ? (size_t)(dots - word) : length - bracket;
			snprintf(ret, PATTERN_SIZE, "%.*s", (int)(length - bracket),
				 word + bracket);
			return true;
		}
		word += length + (word[length] == ' ');
	}
	return false;
}

static size_t required_arguments(const struct verb *verb)
{
	size_t count = 0;

	for (const char *at = verb->arguments; *at; at++)
		count += (at == verb->arguments || at[-1] == ' ') && *at != '[';
	return count;
}

static int check_choice(const char *choices, const char *value, struct error *error)
{
	const char *names[CHOICES_MAX + 1] = { NULL };
	char copy[PATTERN_SIZE], *rest = copy;
	int index;

	if (strcmp(choices, "yes|no") == 0)
		return parse_bool(value, &(bool){ false }, error);
	snprintf(copy, sizeof(copy), "%s", choices);
	for (size_t i = 0; rest && i < CHOICES_MAX; i++)
		names[i] = strsep(&rest, "|");
	return parse_choice(value, names, &index, error);
}

static int check_value(const struct verb_option *option, const char *value, struct error *error)
{
	uint64_t duration_us;
	struct rgb color;
	int number;

	switch (option->type) {
	case OPTION_NUMBER:
		return parse_int(value, option->min, option->max, &number, error);
	case OPTION_PIXELS:
		return parse_pixels(value, option->min, option->max, &number, error);
	case OPTION_FLAG:
		return parse_bool(value, &(bool){ false }, error);
	case OPTION_TIME_OR_NEVER:
		return is_never(value) ? 0 : parse_duration(value, &duration_us, error);
	case OPTION_TIME:
		return parse_duration(value, &duration_us, error);
	case OPTION_COLOR:
		return color_parse(value, &color, error);
	case OPTION_CHOICE:
		return check_choice(option->value, value, error);
	case OPTION_OF_FACE:
		return face_option_find(option->request_name)
			->set(&(struct face){ 0 }, value, error);
	default:
		return 0;
	}
}

/* A deck knows an option by its name in a request, such as font-size for --size. */
static int find_option(const struct verb_option *const *options, const char *name, size_t length)
{
	char word[FOLDED_WORD_SIZE];

	snprintf(word, sizeof(word), "%.*s", (int)length, name);
	for (int i = 0; options[i]; i++)
		if (is_word(word, options[i]->name) ||
		    (options[i]->request_name && is_word(word, options[i]->request_name)))
			return i;
	return -1;
}

static bool is_switched_off(const struct verb_option *option, const char *value)
{
	bool on = true;

	if (option->type == OPTION_FLAG)
		parse_bool(value, &on, NULL);
	return !on || (option->type == OPTION_TIME_OR_NEVER && is_never(value));
}

static int set_option(struct command *command, const struct verb_option *option, const char *value,
		      struct error *error)
{
	const struct verb_option *const *known = command->verb ? verb_options(command->verb) : NULL;
	int r = check_value(option, value, error);

	if (r < 0) {
		error_prefix(error, "--%s", option->name);
		return r;
	}
	if (is_switched_off(option, value))
		value = NULL;
	for (size_t i = 0; known && known[i]; i++)
		if (known[i] == option)
			command->values[i] = value;
	if (strcmp(option->name, "socket") == 0)
		command->socket = value;
	command->json |= value && strcmp(option->name, "json") == 0;
	command->help |= value && strcmp(option->name, "help") == 0;
	command->version |= value && strcmp(option->name, "version") == 0;
	return 0;
}

static int unknown_option(const struct verb *verb, const char *word, struct error *error)
{
	const struct verb_option *const *known = verb_options(verb);
	AUTO_BUFFER struct buffer hint = { 0 };

	for (size_t i = 0; known[i]; i++)
		buffer_printf(&hint, "%s--%s", i ? ", " : "; it has ", known[i]->name);
	return error_set(error, ERROR_BAD_REQUEST,
			 "%s has no option \"%.64s\"%s; put -- before words that start with -",
			 verb->name, word, buffer_text(&hint));
}

static int take_option(struct command *command, const char *word, struct error *error)
{
	const char *name = word[1] == '-' ? word + 2 : strcmp(word, "-h") == 0 ? "help" : word;
	size_t length = strcspn(name, "=");
	const struct verb_option *const *options = global_options;
	int index = find_option(options, name, length);

	if (index < 0 && command->verb) {
		options = verb_options(command->verb);
		index = find_option(options, name, length);
	}
	if (index < 0 && !command->verb)
		return error_set(error, ERROR_BAD_REQUEST,
				 "unknown option \"%.64s\"; a verb's own options follow it", word);
	if (index < 0)
		return unknown_option(command->verb, word, error);

	if (options[index]->type == OPTION_FLAG && !name[length])
		return set_option(command, options[index], "yes", error);
	if (name[length])
		return set_option(command, options[index], name + length + 1, error);
	command->unfinished = options[index];
	return 0;
}

static bool is_named(const struct verb *verb, const char *group, const char *word)
{
	const char *second;

	if (!group)
		return is_word(word, verb->name);
	second = verb_in_group(verb, group);
	return second && strcmp(second, word) == 0;
}

/* Offers the verbs of @group, or without one those whose second word is @word. */
static int unknown_verb(const char *group, const char *word, struct error *error)
{
	AUTO_BUFFER struct buffer hint = { 0 };

	for (const struct verb *verb = verbs; verb < verbs + verb_count; verb++) {
		const char *space = strchr(verb->name, ' ');

		if (group ? verb_in_group(verb, group) != NULL
			  : space && strcmp(space + 1, word) == 0)
			buffer_printf(&hint, "%s\"%s\"", hint.size ? ", " : "; try ", verb->name);
	}
	return error_set(error, ERROR_UNKNOWN_REQUEST, "unknown verb \"%s%s%.64s\"%s",
			 group ? group : "", group ? " " : "", word, buffer_text(&hint));
}

static int take_verb(struct command *command, const char *word, struct error *error)
{
	const char *group = command->group;

	if (!group && strcmp(word, "help") == 0) {
		command->help = true;
		return 0;
	}
	for (const struct verb *verb = verbs; verb < verbs + verb_count; verb++) {
		if (is_named(verb, group, word)) {
			command->verb = verb;
			return 0;
		}
		if (!group && verb_in_group(verb, word)) {
			command->group = word;
			return 0;
		}
	}
	return unknown_verb(group, word, error);
}

/* Not getopt(), which would take a negative coordinate, "-5 °C" or "-inf dB" for options. */
static bool is_option(const char *word)
{
	return word[0] == '-' && isalpha((unsigned char)word[word[1] == '-' ? 2 : 1]) &&
	       word[strcspn(word, "= ")] != ' ';
}

static int take_word(struct command *command, const char *word, struct error *error)
{
	if (command->unfinished)
		return set_option(command, TAKE(command->unfinished), word, error);
	if (!command->options_ended && strcmp(word, "--") == 0) {
		command->options_ended = true;
		return 0;
	}
	if (!command->options_ended && is_option(word))
		return take_option(command, word, error);
	if (!command->verb)
		return take_verb(command, word, error);
	command->arguments[command->argument_count++] = word;
	command->plain_count += !command->options_ended;
	return 0;
}

int command_parse(struct command *command, char *const *words, size_t count, struct error *error)
{
	int first = 0;

	*command = (struct command){ .arguments = calloc(count + 1, sizeof(char *)) };
	if (!command->arguments)
		return error_no_memory(error);
	for (size_t i = 0; i < count; i++) {
		int r = take_word(command, words[i], first < 0 ? NULL : error);

		if (first == 0)
			first = r;
	}
	return first;
}

int command_check(const struct command *command, struct error *error)
{
	const struct verb *verb = command->verb;
	size_t count = command->argument_count;
	char pattern[PATTERN_SIZE];

	if (command->unfinished)
		return error_set(error, ERROR_BAD_REQUEST, "--%s needs %s",
				 command->unfinished->name, command->unfinished->value);
	if (!verb && command->group)
		return error_set(error, ERROR_BAD_REQUEST, "%s needs a second word",
				 command->group);
	if (!verb)
		return error_set(error, ERROR_BAD_REQUEST, "a verb is needed");
	if (count < required_arguments(verb) ||
	    (count > 0 && !verb_argument_pattern(verb, count - 1, pattern)))
		return error_set(error, ERROR_BAD_REQUEST, "%s takes %s", verb->name,
				 *verb->arguments ? verb->arguments : "no arguments");
	return 0;
}

void command_clear(struct command *command)
{
	free(TAKE(command->arguments));
}

const char *command_option(const struct command *command, const char *name)
{
	int index = find_option(verb_options(command->verb), name, strlen(name));

	return index < 0 ? NULL : command->values[index];
}
