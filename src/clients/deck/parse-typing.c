/* SPDX-License-Identifier: MIT */
/* The keys "key" and "type", and the keyboard's layout. */
#include <ctype.h>
#include <stdio.h>

#include "deck/key-names.h"
#include "deck/parser.h"
#include "states/template.h"

#define LAYOUT_DEFAULT "us"

static int add_typing(struct parser *parser, enum action_kind kind, const struct ini_line *line,
		      struct error *error)
{
	struct script_action action = { .kind = kind };

	if (!*line->value)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s has no value", line->key);
	action.text = strdup(line->value);
	return action.text ? parser_add_action(parser, action, error) : error_no_memory(error);
}

int chords_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	return add_typing(parser, ACTION_KEYS, line, error);
}

int typed_text_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	int r = value_find_in(parser, line->value, error);

	if (line->in_single_quotes)
		draft_warning(parser->draft, line->number, SINGLE_QUOTES_HINT);
	return r < 0 ? r : add_typing(parser, ACTION_TEXT, line, error);
}

int keyboard_layout_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	char layout[KEYBOARD_LAYOUT_SIZE];
	int r;

	if (!*line->value)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s has no value", line->key);
	snprintf(layout, sizeof(layout), "%s", line->value);
	for (char *c = layout; *c && *c != '('; c++)
		*c = (char)tolower((unsigned char)*c);
	parser->draft->names_keyboard_layout = true;
	r = keymap_new(layout, &parser->draft->script->keymap, error);
	if (r == 0 || error->code != ERROR_UNSUPPORTED)
		return r;
	draft_warning(parser->draft, line->number, "%s", error->message);
	return 0;
}

/* What the values will hold is not known yet. */
static int check_text(const struct draft *draft, const char *text, struct error *error)
{
	AUTO(template_free) struct template *template = NULL;
	AUTO_BUFFER struct buffer expanded = { 0 };
	AUTO_CHORDS struct chords chords = { 0 };
	int r = template_new(draft->chart, text, &template, error);

	if (template)
		template_expand(template, NULL, &expanded);
	return r < 0 ? r
		     : keymap_spell(draft->script->keymap, template ? buffer_text(&expanded) : text,
				    &chords, error);
}

static void check_action(struct draft *draft, struct script_action *action)
{
	struct keymap **keymap = &draft->script->keymap;
	const char *doubt = NULL;
	struct error error;
	int r = *keymap ? 0 : keymap_new(LAYOUT_DEFAULT, keymap, &error);

	if (action->kind == ACTION_KEYS)
		r = key_names_parse(action->text, *keymap, &action->chords, &doubt, &error);
	else if (*keymap)
		r = check_text(draft, action->text, &error);
	if (doubt)
		draft_warning(draft, action->line, "%s", doubt);
	/* The deck may be meant for another machine. */
	if (r < 0 && error.code == ERROR_UNSUPPORTED)
		draft_warning(draft, action->line, "%s", error.message);
	else if (r < 0 && action->kind == ACTION_TEXT && error.code == ERROR_INVALID_ARGUMENT &&
		 !draft->names_keyboard_layout)
		draft_error(draft, action->line, "%s; name yours with keyboard-layout in [setup]",
			    error.message);
	else if (r < 0)
		draft_error(draft, action->line, "%s%s", error.message, syntax_hint(action->text));
}

void typing_check_all(struct draft *draft)
{
	/* That has been reported, and the keys of another layout would be the wrong ones. */
	if (draft->names_keyboard_layout && !draft->script->keymap)
		return;
	for (size_t i = 0; i < draft->script->action_count; i++)
		if (script_action_types(&draft->script->actions[i]))
			check_action(draft, &draft->script->actions[i]);
}
