/* SPDX-License-Identifier: MIT */
/* A state's "when", "run" and "key". */
#include <stdio.h>

#include "base/array.h"
#include "base/parse.h"
#include "deck/parser.h"

#define THEN " then "

static int bad_condition(struct error *error)
{
	return error_set(error, ERROR_INVALID_ARGUMENT,
			 "write it as \"when = temp > 70 then hot\", with one of == != < > <= >=");
}

int condition_read(struct parser *parser, const char *text, struct error *error)
{
	AUTO_FREE char *copy = strdup(text);
	char *sign = copy ? copy + strcspn(copy, "=!<>") : NULL, *constant, *then;
	int value, comparison = 0, r;

	if (!copy)
		return error_no_memory(error);
	while (comparison_names[comparison] && strncmp(sign, comparison_names[comparison],
						       strlen(comparison_names[comparison])) != 0)
		comparison++;
	if (!comparison_names[comparison])
		return bad_condition(error);
	constant = sign + strlen(comparison_names[comparison]);
	constant += strspn(constant, " \t");
	then = *constant == '"' ? strchr(constant + 1, '"') : constant;
	then = then ? strcasestr(then, THEN) : NULL;
	if (!then)
		return bad_condition(error);
	*sign = *then = '\0';
	constant = ini_trim(constant);
	if (*constant == '\'')
		return error_set(error, ERROR_INVALID_ARGUMENT, SINGLE_QUOTES_HINT);
	if (*constant != '"' && strpbrk(constant, " =<>"))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "a when makes one comparison; if \"%.64s\" is the constant, put "
				 "it in double quotes",
				 constant);
	value = chart_find_value(parser->draft->chart, ini_trim_item(copy));
	if (value < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "there is no [value %.64s]",
				 ini_trim_item(copy));
	r = chart_add_condition(parser->draft->chart, parser->index, value, comparison,
				ini_trim_item(constant), error);
	if (r == 0)
		parser_read_consequences(parser, then + strlen(THEN));
	return r;
}

/* Returns -1 for a word that is no cue. */
static int find_cue(const char *suffix)
{
	static const char *const further[] = { "release", "repeat", NULL };
	int index;

	if (!*suffix)
		return TRIGGER_PRESS;
	if (*suffix == '-' && parse_choice(suffix + 1, trigger_names, &index, NULL) == 0)
		return index;
	return *suffix == '-' && parse_choice(suffix + 1, further, &index, NULL) == 0
		       ? CUE_RELEASE + index
		       : -1;
}

static int read_deed(struct parser *parser, bool runs, const struct ini_line *line,
		     struct script_action *action, struct error *error)
{
	int r;

	if (!*line->rest)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s has no value", line->key);
	if (runs) {
		action->command = strdup(line->rest);
		return action->command ? 0 : error_no_memory(error);
	}
	r = chord_parse(line->value, &action->chord, error);
	/* The deck may be meant for another machine. */
	if (r < 0 && error->code == ERROR_UNSUPPORTED) {
		draft_warning(parser->draft, line->number, "%s", error->message);
		return 0;
	}
	return r;
}

int action_read(struct parser *parser, const char *key, const struct ini_line *line,
		struct error *error)
{
	struct script *script = parser->draft->script;
	struct draft_state *state = &parser->draft->states[parser->index];
	bool runs = strncmp(key, "run", 3) == 0;
	struct script_action action = {
		.cue = runs || strncmp(key, "key", 3) == 0 ? find_cue(key + 3) : -1, line->number
	};
	int r;

	if (action.cue < 0)
		return 0;
	r = parser_take_key(parser, action.cue == TRIGGER_PRESS ? (runs ? "run" : "key") : key,
			    error);
	if (r >= 0 && ARRAY_GROW(script->actions, script->action_count) < 0)
		r = error_no_memory(error);
	if (r >= 0)
		r = read_deed(parser, runs, line, &action, error);
	if (r < 0)
		return r;
	snprintf(action.state, sizeof(action.state), "%s",
		 parser->draft->chart->states[parser->index].name);
	script->actions[script->action_count++] = action;
	if (action.cue < TRIGGER_COUNT)
		state->action_lines[action.cue] = line->number;
	return 1;
}
