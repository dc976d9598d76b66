/* SPDX-License-Identifier: MIT */
/* What a state does: its moves, conditions and actions, and the triggers that their keys name. */
#include <stdio.h>

#include "base/array.h"
#include "deck/parser.h"
#include "states/assignment.h"

#define THEN " then "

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
	if (trigger_parse(text, &meant, NULL) == 0 && meant.occasion < ON_TIMEOUT)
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
	if (r == 0 && parser->trigger.occasion == ON_CHANGE)
		r = error_set(error, ERROR_INVALID_ARGUMENT,
			      "a [value] has on-change and run-change");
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

static int note_trigger(struct parser *parser, enum effect effect, struct error *error)
{
	struct draft_state *state = &parser->draft->states[parser->index];

	for (size_t i = 0; i < state->trigger_count; i++) {
		if (state->triggers[i].effect == effect &&
		    trigger_equal(&state->triggers[i].trigger, &parser->trigger)) {
			state->triggers[i].line = parser->line;
			return 0;
		}
	}
	if (ARRAY_GROW(state->triggers, state->trigger_count) < 0)
		return error_no_memory(error);
	state->triggers[state->trigger_count++] = (struct draft_trigger){
		.trigger = parser->trigger, .line = parser->line, .effect = effect
	};
	return 0;
}

static int read_move(struct parser *parser, char *item, struct error *error)
{
	bool is_condition = parser->trigger.occasion == ON_VALUE;
	struct draft_move move = {
		.place = is_condition ? MOVE_ON_CONDITION : MOVE_ON_TRIGGER,
		.trigger = parser->trigger,
		.condition = (int)chart_state_at(parser->draft->chart, parser_owner(parser))
				     ->condition_count -
			     1,
	};
	int r = parser_read_panel_prefix(parser, &item, &move.panel, error);

	move.to = item;
	return r < 0 ? r : parser_add_move(parser, move, error);
}

int moves_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	parser_read_list(parser, line->key, line->value, false, read_move);
	return note_trigger(parser, EFFECT_MOVE, error);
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

/* The first that is outside double quotes, or NULL. */
static char *find_then(char *text)
{
	while (*(text = (char *)formula_find(text, " ")) &&
	       strncasecmp(text, THEN, strlen(THEN)) != 0)
		text++;
	return *text ? text : NULL;
}

static int read_comparison(struct parser *parser, char *text, struct error *error)
{
	char *sign = text + strcspn(text, "=!<>"), *constant;
	AUTO_BUFFER struct buffer unquoted = { 0 };
	int value, comparison = 0;
	const char *after;

	while (comparison < COMPARE_CHANGES && strncmp(sign, comparison_names[comparison],
						       strlen(comparison_names[comparison])) != 0)
		comparison++;
	if (comparison == COMPARE_CHANGES)
		return bad_condition(error);
	constant = ini_trim(sign + strlen(comparison_names[comparison]));
	*sign = '\0';
	if (*constant == '\'')
		return error_set(error, ERROR_INVALID_ARGUMENT, SINGLE_QUOTES_HINT);
	if (*constant != '"' && strpbrk(constant, " =<>"))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "a when makes one comparison; if \"%.64s\" is the constant, put "
				 "it in double quotes, and put a formula in parentheses",
				 constant);
	after = *constant == '"' ? formula_read_quoted(constant, &unquoted) : NULL;
	if (after && !*after)
		constant = unquoted.data ? ini_trim((char *)unquoted.data) : sign;
	value = chart_find_value(parser->draft->chart, ini_trim_item(text));
	if (value < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "there is no [value %.64s]%s",
				 ini_trim_item(text),
				 strpbrk(text, ". (") ? "; put a formula in parentheses" : "");
	return chart_add_condition(parser->draft->chart, parser_owner(parser), value, comparison,
				   constant, error);
}

/* Whether the parenthesis that it begins with is closed only at its end. */
static bool is_enclosed(const char *text)
{
	int depth = 0;

	for (; *(text = formula_find(text, "()")); text++) {
		depth += *text == '(' ? 1 : -1;
		if (depth == 0)
			return !text[1];
	}
	return false;
}

int condition_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	AUTO_FREE char *copy = strdup(line->value);
	char *then = copy ? find_then(copy) : NULL, *test;
	size_t enclosed;
	int r;

	if (!copy)
		return error_no_memory(error);
	if (!then)
		return bad_condition(error);
	*then = '\0';
	test = ini_trim(copy);
	enclosed = *test == '(' && is_enclosed(test);
	if (enclosed)
		test[strlen(test) - 1] = '\0';
	r = *test == '(' ? chart_add_formula_condition(parser->draft->chart, parser_owner(parser),
						       test + enclosed, error)
			 : read_comparison(parser, test, error);
	if (r < 0)
		error_shift(error, enclosed);
	else
		read_consequences(parser, ON_VALUE, then + strlen(THEN));
	return r;
}

int change_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	int r = chart_add_condition(parser->draft->chart, CHART_SETUP, parser->index,
				    COMPARE_CHANGES, "", error);

	if (r == 0)
		read_consequences(parser, ON_VALUE, line->value);
	return r;
}

int set_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	struct draft *draft = parser->draft;
	const struct chart_rule *rule;
	const struct assignment *set;
	const char *name;
	int r = chart_add_set(draft->chart, parser->index, &parser->trigger, line->value, error);

	if (r < 0)
		return r;
	rule = chart_find_rule(&draft->chart->states[parser->index], &parser->trigger);
	set = &rule->sets[rule->set_count - 1];
	name = draft->chart->values[set->value].name;
	if (value_set_has(&draft->computed, set->value))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%s\" is a clock or a formula, which the daemon sets", name);
	if (set->how != ASSIGN && !value_set_has(&draft->startable, set->value))
		draft_warning(draft, line->number,
			      "this does nothing while \"%s\" is unset; give that value a default",
			      name);
	return note_trigger(parser, EFFECT_SET, error);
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

int parser_add_action(struct parser *parser, struct script_action action, struct error *error)
{
	const struct chart *chart = parser->draft->chart;
	struct script *script = parser->draft->script;
	int state = parser_owner(parser);

	if (script->action_count == CUES_MAX ||
	    ARRAY_GROW(script->actions, script->action_count) < 0) {
		script_action_clear(&action);
		return script->action_count == CUES_MAX
			       ? error_set(error, ERROR_TOO_LARGE, "a deck has at most %d actions",
					   CUES_MAX)
			       : error_no_memory(error);
	}
	action.line = parser->line;
	action.trigger = state == CHART_SETUP ? *STATE_TRIGGER(ON_CHANGE) : parser->trigger;
	if (state == CHART_SETUP)
		snprintf(action.state, sizeof(action.state), VALUE_CUE_FORMAT,
			 chart->values[parser->index].name);
	else
		memcpy(action.state, chart->states[state].name, sizeof(action.state));
	script->actions[script->action_count++] = action;
	return state == CHART_SETUP ? 0 : note_trigger(parser, EFFECT_ACTION, error);
}

int command_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	char *command;

	if (!*line->rest)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s has no value", line->key);
	command = strdup(line->rest);
	return command ? parser_add_action(parser, (struct script_action){ .command = command },
					   error)
		       : error_no_memory(error);
}
