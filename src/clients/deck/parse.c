/* SPDX-License-Identifier: MIT */
/* Takes a deck file's lines to the tables of its sections and keys. */
#include <stdio.h>

#include "deck/parser.h"
#include "states/formula.h"

#define NO_BREAK_SPACE "\xC2\xA0"

static const struct deck_section sections[] = {
	{ .kind = "start", .read_panel = start_read },
	{ .kind = "setup", .keys = setup_keys },
	{ .kind = "state", .open = state_open, .keys = state_keys, .takes_face = true },
	{ .kind = "page", .open = page_open, .read_panel = page_read },
	{ .kind = "value", .open = value_open, .keys = value_keys },
	{ .kind = "mqtt", .keys = mqtt_keys },
	{ 0 },
};

void parser_read_list(struct parser *parser, const char *key, const char *list, bool need_units,
		      item_fn read_item)
{
	AUTO_FREE char *copy = strdup(list);
	struct error error;

	parser->draft->out_of_memory |= !copy;
	if (!list[strspn(list, ", \t")])
		draft_error(parser->draft, parser->line, "%s has no value", key);
	for (char *rest = copy; rest;) {
		char *item = ini_next_item(&rest, need_units);

		if (*item && read_item(parser, item, &error) < 0)
			draft_error(parser->draft, parser->line, "%s: %s%s", key, error.message,
				    syntax_hint(item));
	}
}

static const char *separator(const struct buffer *list, bool is_last)
{
	return list->size == 0 ? "" : is_last ? " and " : ", ";
}

static int unknown_section(const struct ini_line *line, struct error *error)
{
	AUTO_BUFFER struct buffer known = { 0 };

	for (const struct deck_section *section = sections; section->kind; section++)
		buffer_printf(&known, "%s[%s%s]", separator(&known, !section[1].kind),
			      section->kind, section->open ? " NAME" : "");
	return error_set(error, ERROR_INVALID_ARGUMENT, "[%s%s%s] is none of %s", line->kind,
			 *line->name ? " " : "", line->name, buffer_text(&known));
}

static int open_section(struct parser *parser, const struct ini_line *line, struct error *error)
{
	const struct deck_section *section = sections;
	int r;

	parser->section = NULL;
	parser->has_had_heading = true;
	index_clear(&parser->keys);
	while (section->kind && strcmp(section->kind, line->kind) != 0)
		section++;
	if (!section->kind || (*line->name && !section->open))
		return unknown_section(line, error);
	r = section->open ? section->open(parser, line, error) : 0;
	if (r >= 0)
		parser->section = section;
	return r;
}

static int unknown_key(const struct deck_section *section, const struct ini_line *line,
		       struct error *error)
{
	AUTO_BUFFER struct buffer known = { 0 };

	for (const struct deck_key *key = section->keys; key->name; key++)
		buffer_printf(&known, "%s%s%s",
			      separator(&known, !key[1].name && !section->takes_face), key->name,
			      key->read == moves_read ? "-press, on-SWITCH" : "");
	return error_set(error, ERROR_INVALID_ARGUMENT, "%s%s%s has no key \"%s\"; it takes %s%s",
			 section->open ? "a " : "[", section->kind, section->open ? "" : "]",
			 line->key, buffer_text(&known),
			 section->takes_face
				 ? ", and those of a face, such as color, background and bar"
				 : "");
}

/* Returns false if the section has no such key. */
static bool find_key(const struct deck_section *section, const char *word, struct deck_key *ret)
{
	const struct face_option *option = section->takes_face ? face_option_find(word) : NULL;
	size_t stem = strcspn(word, "-.");

	if (option) {
		*ret = (struct deck_key){ .name = option->name,
					  .read = state_read_face_key,
					  .is_text = option->is_text };
		return true;
	}
	for (const struct deck_key *key = section->keys; key->name; key++) {
		if (strcmp(key->name, word) == 0 ||
		    (key->takes_trigger && strlen(key->name) == stem &&
		     strncmp(key->name, word, stem) == 0)) {
			*ret = *key;
			return true;
		}
	}
	return false;
}

/* Fails if the section has had the key already, in any spelling of its trigger. */
static int take_once(struct parser *parser, struct index *keys, const struct deck_key *key,
		     struct error *error)
{
	char name[FOLDED_WORD_SIZE + TRIGGER_TEXT_SIZE], trigger[TRIGGER_TEXT_SIZE] = "";
	int earlier;

	if (key->takes_trigger && !trigger_equal(&parser->trigger, MAIN_TRIGGER(ON_PRESS)))
		trigger_format(&parser->trigger, trigger);
	snprintf(name, sizeof(name), "%s%s%s", key->name, *trigger ? trigger_joint(trigger) : "",
		 trigger);
	earlier = index_find(keys, name);
	if (earlier >= 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s was already given on line %u",
				 name, draft_written_line(parser->draft, (unsigned)earlier));
	parser->draft->out_of_memory |= index_put(keys, name, (int)parser->line) < 0;
	return 0;
}

static size_t count_quotes(const char *text)
{
	size_t count = 0;

	for (; *text; text += *text == '\\' && text[1] ? 2 : 1)
		count += *text == '"';
	return count;
}

const char *without_comment(char *value)
{
	char *comment = strstr(value, " # ");

	if (comment && count_quotes(value) % 2 == 0) {
		comment = (char *)formula_find(value, " ");
		while (*comment && strncmp(comment, " # ", 3) != 0)
			comment = (char *)formula_find(comment + 1, " ");
	}
	if (comment)
		*comment = '\0';
	return ini_trim(value);
}

/* All that follows the "=", up to a comment that is outside double quotes. To be freed. */
static char *code_of(const struct ini_line *line)
{
	char *code = with_plain_spaces(line->rest), *at = code;

	while (at && *(at = (char *)formula_find(at, " \t"))) {
		if (at[1] == ';' || (at[1] == '#' && (!at[2] || at[2] == ' ')))
			break;
		at++;
	}
	while (at > code && (at[-1] == ' ' || at[-1] == '\t'))
		at--;
	if (at)
		*at = '\0';
	return code;
}

/* Such a value has been unquoted already, and has lost any comment. */
static bool is_all_in_quotes(const char *code)
{
	const char *after = *code == '"' ? formula_read_quoted(code, NULL) : NULL;

	return after && !*after;
}

static bool needs_own_reading(const char *code)
{
	return !is_all_in_quotes(code) && *code != ';' && count_quotes(code) % 2 == 0;
}

/* @words is a copy of the line's value to work on, and @code is its code_of(). */
static int read_key(struct parser *parser, struct ini_line *line, char *words, const char *code,
		    struct error *error)
{
	const struct deck_section *section = parser->section;
	char word[FOLDED_WORD_SIZE];
	struct deck_key key = { 0 };
	bool of_cell = cell_find_key(parser, fold_word(line->key, word), &key);
	bool is_known = of_cell || (section->keys && find_key(section, word, &key));
	int r = 0;

	if (key.is_code && needs_own_reading(code))
		line->value = code;
	else if (!key.is_text)
		line->value = is_all_in_quotes(code) ? ini_trim(words) : without_comment(words);
	if (!section->keys)
		return section->read_panel(parser, line, error);
	if (!is_known)
		return unknown_key(section, line, error);
	snprintf(parser->key, sizeof(parser->key), "%s", key.name);
	if (key.takes_trigger)
		r = trigger_read(parser, word + strlen(key.name), line, error);
	if (r >= 0 && !key.repeats)
		r = take_once(parser, of_cell ? &parser->cell_keys : &parser->keys, &key, error);
	return r < 0 ? r : key.read(parser, line, error);
}

static void on_problem(unsigned number, const char *message, void *userdata)
{
	draft_error(userdata, number, "%s", message);
}

static void on_warning(unsigned number, const char *message, void *userdata)
{
	draft_warning(userdata, number, "%s", message);
}

char *with_plain_spaces(const char *text)
{
	char *copy = strdup(text), *out = copy;

	for (; copy && *text; text++) {
		bool is_no_break = strncmp(text, NO_BREAK_SPACE, 2) == 0;

		*out++ = is_no_break ? ' ' : *text;
		text += is_no_break;
	}
	if (copy)
		*out = '\0';
	return copy;
}

/* In characters from 1, of the byte @place of the line's value. */
static unsigned column_of(const struct ini_line *line, size_t place)
{
	const char *rest = line->written + strcspn(line->written, "=:");
	const char *start = strstr(rest + (*rest != '\0'), line->value), *text = line->written;
	unsigned column = 1;

	if (!start)
		start = rest + strspn(rest, "=: \t");
	for (; *text && text < start + place - 1; text++)
		column += (*text & 0xC0) != 0x80;
	return column;
}

void parser_read_line(struct parser *parser, const struct ini_line *given)
{
	AUTO_FREE char *words = with_plain_spaces(given->key ? given->value : given->name);
	AUTO_FREE char *code = given->key ? code_of(given) : NULL;
	struct ini_line line = *given;
	struct error error = { 0 };
	int r = 0;

	parser->line = line.number;
	if (!words || (line.key && !code)) {
		parser->draft->out_of_memory = true;
	} else if (!line.key) {
		line.name = words;
		r = open_section(parser, &line, &error);
	} else if (parser->section) {
		r = read_key(parser, &line, words, code, &error);
	} else if (!parser->has_had_heading) {
		r = error_set(&error, ERROR_INVALID_ARGUMENT, "%s stands before the first section",
			      line.key);
	}
	if (r < 0 && line.key && error.place > 0)
		draft_error_at(parser->draft, line.number, column_of(&line, error.place),
			       error.message);
	else if (r < 0)
		draft_error(parser->draft, line.number, "%s%s", error.message,
			    line.key ? syntax_hint(line.value) : "");
}

int draft_expand(struct draft *draft, const void *bytes, size_t size, struct error *error)
{
	const struct ini_handler handler = { .problem = on_problem,
					     .warning = on_warning,
					     .userdata = draft };

	return expansion_read(&draft->expansion, bytes, size, &handler, error);
}

int parser_owner(const struct parser *parser)
{
	return parser->section->keys == state_keys ? parser->index : CHART_SETUP;
}

static void read_section(struct parser *parser, const struct ini_section *section)
{
	if (section->heading.number > 0)
		parser_read_line(parser, &section->heading);
	if (parser->section && parser->section->keys == state_keys)
		cases_read_state(parser, section);
	else
		for (size_t i = 0; i < section->line_count; i++)
			parser_read_line(parser, &section->lines[i]);
}

void draft_parse(struct draft *draft)
{
	struct parser parser = { .draft = draft };

	/* Whatever was cut off would be called missing. */
	if (draft->expansion.outline.is_full)
		return;
	values_name_all(draft);
	for (size_t i = 0; i < draft->expansion.outline.section_count; i++)
		read_section(&parser, &draft->expansion.outline.sections[i]);
	others_place_all(&parser);
	values_check_all(draft);
	typing_check_all(draft);
	mqtt_check_all(draft);
	index_clear(&parser.keys);
	index_clear(&parser.cell_keys);
	if (draft->chart->state_count == 0)
		draft_error(draft, 0, "the deck has no [state NAME]");
}
