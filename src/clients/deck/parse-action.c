/* SPDX-License-Identifier: MIT */
/* A state's "when", "run" and "key", and the triggers that keys name. */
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

/* Whether the two differ in no more than a letter that is wrong, missing or extra, or two that are
 * swapped. */
static bool is_slip_for(const char *typed, const char *word)
{
	while (*typed && *typed == *word) {
		typed++;
		word++;
	}
	if ((*typed && strcmp(typed + 1, word) == 0) || (*word && strcmp(typed, word + 1) == 0))
		return true;
	return *typed && *word &&
	       (strcmp(typed + 1, word + 1) == 0 ||
		(typed[0] == word[1] && typed[1] == word[0] && strcmp(typed + 2, word + 2) == 0));
}

/* Without a board, any name may be a switch's but one that is all but a word of our own. */
static bool may_be_a_switch(const struct deck_board *board, const char *name)
{
	static const char *const words[] = { "press",  "hold",	 "release",
					     "repeat", "middle", "bottom" };

	for (size_t i = 0; board && i < board->panel_count; i++)
		if (switch_set_find(&board->panels[i].switches, name) >= 0)
			return true;
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (is_slip_for(name, words[i]))
			return false;
	return !board && switch_check_name(name, NULL) == 0;
}

int parser_find_trigger(struct parser *parser, const char *name, const struct ini_line *line,
			struct error *error)
{
	struct draft *draft = parser->draft;

	if (chart_find_trigger(draft->chart, name) < 0 && !may_be_a_switch(draft->board, name))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "a state has no key \"%s\": \"%s\" is not press, hold, end or the "
				 "name of a switch that \"oledctl list\" shows",
				 line->key, name);
	return chart_add_trigger(draft->chart, name, error);
}

/* Returns NULL for a key that is no action's. */
static const char *cue_in(const char *key)
{
	if (strncmp(key, "run", 3) != 0 && strncmp(key, "key", 3) != 0)
		return NULL;
	return !key[3] ? "press" : key[3] == '-' ? key + 4 : NULL;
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
	struct script_action action = { .line = line->number };
	const char *cue = cue_in(key);
	int r, trigger = -1;

	if (!cue)
		return 0;
	if (strcmp(cue, "release") != 0 && strcmp(cue, "repeat") != 0) {
		trigger = parser_find_trigger(parser, cue, line, error);
		if (trigger < 0)
			return trigger;
		cue = chart_trigger_name(parser->draft->chart, trigger);
	}
	snprintf(action.cue, sizeof(action.cue), "%s", cue);
	r = parser_take_key(parser, trigger == TRIGGER_PRESS ? (runs ? "run" : "key") : key, error);
	if (r >= 0 && ARRAY_GROW(script->actions, script->action_count) < 0)
		r = error_no_memory(error);
	if (r >= 0)
		r = read_deed(parser, runs, line, &action, error);
	if (r < 0)
		return r;
	snprintf(action.state, sizeof(action.state), "%s",
		 parser->draft->chart->states[parser->index].name);
	script->actions[script->action_count++] = action;
	if (trigger >= 0)
		state->action_lines[trigger] = line->number;
	return 1;
}
