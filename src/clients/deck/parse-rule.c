/* SPDX-License-Identifier: MIT */
/* What a state does: its moves, conditions and actions, and the triggers that their keys name. */
#include <stdio.h>

#include "base/array.h"
#include "deck/parser.h"

#define THEN " then "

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

/* For "on-enter" and "run-top-hold", which name switches. Returns @ret. */
static const char *dot_hint(const struct parser *parser, const char *name, char *ret, size_t size)
{
	const char *dash = strrchr(name, '-');
	struct trigger meant;
	char text[FOLDED_WORD_SIZE];

	snprintf(text, sizeof(text), "%.*s.%s", dash ? (int)(dash - name) : 0, name,
		 dash ? dash + 1 : name);
	*ret = '\0';
	if (trigger_parse(text, &meant, NULL) == 0 && meant.occasion != ON_TIMEOUT)
		snprintf(ret, size, "; did you mean \"%s%s%s\"?", parser->key, trigger_joint(text),
			 text);
	return ret;
}

int trigger_read(struct parser *parser, const char *suffix, const struct ini_line *line,
		 struct error *error)
{
	const char *text = *suffix ? suffix + (*suffix == '-') : "press";
	const char *name = parser->trigger.switch_name;
	struct draft *draft = parser->draft;
	char hint[2 * FOLDED_WORD_SIZE];
	int r = trigger_parse(text, &parser->trigger, error);

	if (r == 0 && parser->trigger.occasion == ON_TIMEOUT)
		r = error_set(error, ERROR_INVALID_ARGUMENT, "write \"timeout = 30s then STATE\"");
	if (r == 0 && (!*name || chart_find_switch(draft->chart, name) >= 0))
		return 0;
	if (r == 0 && may_be_a_switch(draft->board, name))
		return chart_add_switch(draft->chart, name, error);
	if (r == 0)
		r = error_set(error, ERROR_INVALID_ARGUMENT,
			      "\"%s\" is not press, hold, release, repeat, end or the name of a "
			      "switch that \"oledctl list\" shows%s",
			      name, dot_hint(parser, name, hint, sizeof(hint)));
	error_prefix(error, "a state has no key \"%s\"", line->key);
	return r;
}

static int note_trigger(struct parser *parser, bool is_action, struct error *error)
{
	struct draft_state *state = &parser->draft->states[parser->index];

	for (size_t i = 0; i < state->trigger_count; i++) {
		if (state->triggers[i].is_action == is_action &&
		    trigger_equal(&state->triggers[i].trigger, &parser->trigger)) {
			state->triggers[i].line = parser->line;
			return 0;
		}
	}
	if (ARRAY_GROW(state->triggers, state->trigger_count) < 0)
		return error_no_memory(error);
	state->triggers[state->trigger_count++] = (struct draft_trigger){
		.trigger = parser->trigger, .line = parser->line, .is_action = is_action
	};
	return 0;
}

static int read_move(struct parser *parser, char *item, struct error *error)
{
	bool is_condition = parser->trigger.occasion == ON_VALUE;
	struct draft_move move = {
		.place = is_condition ? MOVE_ON_CONDITION : MOVE_ON_TRIGGER,
		.trigger = parser->trigger,
		.condition = (int)parser->draft->chart->states[parser->index].condition_count - 1,
	};
	int r = parser_read_panel_prefix(parser, &item, &move.panel, error);

	move.to = item;
	return r < 0 ? r : parser_add_move(parser, move, error);
}

int moves_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	parser_read_list(parser, line->key, line->value, false, read_move);
	return note_trigger(parser, false, error);
}

static void read_consequences(struct parser *parser, enum occasion occasion, const char *list)
{
	parser->trigger = (struct trigger){ .occasion = occasion };
	parser_read_list(parser, parser->key, list, false, read_move);
}

static int bad_condition(struct error *error)
{
	return error_set(error, ERROR_INVALID_ARGUMENT,
			 "write it as \"when = temp > 70 then hot\", with one of == != < > <= >=");
}

int condition_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	AUTO_FREE char *copy = strdup(line->value);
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
		read_consequences(parser, ON_VALUE, then + strlen(THEN));
	return r;
}

int timeout_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	const char *then = strcasestr(line->value, THEN);
	AUTO_FREE char *time = strndup(line->value, then ? then - line->value : 0);
	uint64_t after_us;
	int r;

	if (!time)
		return error_no_memory(error);
	if (!then)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "write it as \"timeout = 30s then STATE\"");
	r = parse_duration(ini_trim_item(time), &after_us, error);
	if (r < 0)
		error_prefix(error, "timeout");
	else
		r = chart_add_timeout(parser->draft->chart, parser->index, after_us, error);
	if (r == 0)
		read_consequences(parser, ON_TIMEOUT, then + strlen(THEN));
	return r;
}

/* Takes the action's command, also when it fails. */
static int add_action(struct parser *parser, struct script_action action, struct error *error)
{
	struct script *script = parser->draft->script;

	if (script->action_count == CUES_MAX ||
	    ARRAY_GROW(script->actions, script->action_count) < 0) {
		free(action.command);
		return script->action_count == CUES_MAX
			       ? error_set(error, ERROR_TOO_LARGE, "a deck has at most %d actions",
					   CUES_MAX)
			       : error_no_memory(error);
	}
	action.line = parser->line;
	action.trigger = parser->trigger;
	memcpy(action.state, parser->draft->chart->states[parser->index].name,
	       sizeof(action.state));
	script->actions[script->action_count++] = action;
	return note_trigger(parser, true, error);
}

int command_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	char *command;

	if (!*line->rest)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s has no value", line->key);
	command = strdup(line->rest);
	return command ? add_action(parser, (struct script_action){ .command = command }, error)
		       : error_no_memory(error);
}

int chord_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	struct script_action action = { 0 };
	int r;

	if (!*line->rest)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s has no value", line->key);
	r = chord_parse(line->value, &action.chord, error);
	/* The deck may be meant for another machine. */
	if (r < 0 && error->code == ERROR_UNSUPPORTED)
		draft_warning(parser->draft, line->number, "%s", error->message);
	else if (r < 0)
		return r;
	return add_action(parser, action, error);
}
