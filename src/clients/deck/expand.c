/* SPDX-License-Identifier: MIT */
#include "deck/expand.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/array.h"
#include "deck/parser.h"
#include "deck/spelling.h"

#define FIRST_COPY_NUMBER (2 * DECK_FILE_BYTES_MAX)
#define PANEL_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

struct line_origin expansion_origin(const struct expansion *expansion, unsigned number)
{
	return number < FIRST_COPY_NUMBER ? (struct line_origin){ .line = number }
					  : expansion->origins[number - FIRST_COPY_NUMBER];
}

unsigned expansion_number_copy(struct expansion *expansion, unsigned number, const char *note)
{
	struct line_origin origin = { .line = expansion_origin(expansion, number).line,
				      .note = note };

	if (ARRAY_GROW(expansion->origins, expansion->origin_count) < 0) {
		expansion->outline.out_of_memory = true;
		return number;
	}
	expansion->origins[expansion->origin_count] = origin;
	return FIRST_COPY_NUMBER + (unsigned)expansion->origin_count++;
}

void expansion_complain(struct expansion *expansion, unsigned number, const char *format, ...)
{
	struct error error;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(error.message, sizeof(error.message), format, arguments);
	va_end(arguments);
	expansion->handler->problem(number, error.message, expansion->handler->userdata);
}

static void on_problem(unsigned number, const char *message, void *userdata)
{
	expansion_complain(userdata, number, "%s", message);
}

struct addition {
	struct expansion *expansion;
	size_t index;
	unsigned number;
	bool is_made;
};

static void on_added_line(const struct ini_line *line, void *userdata)
{
	struct addition *addition = userdata;
	struct ini_line numbered = *line;

	numbered.number = addition->number;
	ini_outline_add(&addition->expansion->outline, addition->index, &numbered);
	addition->is_made = !addition->expansion->outline.out_of_memory;
}

static void on_added_problem(UNUSED unsigned number, const char *message, void *userdata)
{
	struct addition *addition = userdata;

	on_problem(addition->number, message, addition->expansion);
}

/* A made line is read as a written one is, so that the printed deck means the same. */
bool expansion_add_text(struct expansion *expansion, size_t index, unsigned number,
			const struct buffer *text)
{
	struct addition addition = { .expansion = expansion, .index = index, .number = number };
	const struct ini_handler handler = { .line = on_added_line,
					     .problem = on_added_problem,
					     .userdata = &addition };
	struct error error;

	expansion->outline.out_of_memory |= text->failed;
	if (ini_file_parse(buffer_text(text), text->size, &handler, &error) < 0)
		on_problem(number, error.message, expansion);
	return addition.is_made;
}

char *expansion_words(const char *value)
{
	AUTO_FREE char *plain = with_plain_spaces(value);

	return plain ? strdup(without_comment(plain)) : NULL;
}

static char *fold_name(const char *name)
{
	AUTO_FREE char *words = expansion_words(name);

	return words ? spelling_fold(words) : NULL;
}

bool expansion_lists_panels(const char *kind)
{
	return strcmp(kind, "start") == 0 || strcmp(kind, "page") == 0;
}

static void repeat_all(struct expansion *expansion)
{
	struct ini_outline *outline = &expansion->outline;
	AUTO_FREE struct ini_section *written = TAKE(outline->sections);
	size_t count = outline->section_count;

	outline->section_count = 0;
	for (size_t i = 0; i < count; i++) {
		const char *kind = written[i].heading.kind;

		if (*kind && !expansion_lists_panels(kind) &&
		    expansion_repeat(expansion, &written[i])) {
			free(written[i].lines);
		} else if (ARRAY_GROW(outline->sections, outline->section_count) == 0) {
			outline->sections[outline->section_count++] = written[i];
		} else {
			free(written[i].lines);
			outline->out_of_memory = true;
		}
	}
}

/* "panel" and "page" */

struct placing {
	struct expansion *expansion;
	struct index lists; /* the sections [page NAME] by their folded names, and [start] by "" */
};

static void note_list(struct placing *placing, size_t index)
{
	struct ini_outline *outline = &placing->expansion->outline;
	AUTO_FREE char *folded = fold_name(outline->sections[index].heading.name);

	outline->out_of_memory |= !folded || index_put(&placing->lists, folded, (int)index) < 0;
}

/* Adds the section if the deck has none. Returns its index, or -1. */
static int find_list(struct placing *placing, const char *page, unsigned number)
{
	struct expansion *expansion = placing->expansion;
	AUTO_BUFFER struct buffer heading = { 0 };
	AUTO_FREE char *folded = fold_name(page);
	int index = folded ? index_find(&placing->lists, folded) : -1;
	struct error error;

	if (index >= 0)
		return index;
	if (*page && chart_check_name(page, &error) < 0) {
		expansion_complain(expansion, number, "page: %s", error.message);
		return -1;
	}
	buffer_printf(&heading, "[%s%s]", *page ? "page " : "start", page);
	if (!expansion_add_text(expansion, 0, number, &heading))
		return -1;
	note_list(placing, expansion->outline.section_count - 1);
	return (int)expansion->outline.section_count - 1;
}

static void place_on(struct expansion *expansion, int list, const struct ini_line *panels)
{
	AUTO_FREE char *words = expansion_words(panels->value);

	expansion->outline.out_of_memory |= !words;
	for (char *rest = words; rest && list >= 0;) {
		const char *panel = ini_next_item(&rest, false);
		AUTO_BUFFER struct buffer line = { 0 };

		buffer_printf(&line, "%s = %s", panel, panels->name);
		if (!ini_outline_afford(&expansion->outline, line.size, panels->number,
					expansion->handler))
			return;
		if (panel[strspn(panel, PANEL_CHARACTERS)] && strcmp(panel, OTHER_PANELS) != 0)
			expansion_complain(expansion, panels->number,
					   "panel: \"%.64s\" cannot name a panel%s", panel,
					   syntax_hint(panel));
		else if (*panel)
			expansion_add_text(expansion, (size_t)list, panels->number, &line);
	}
}

/* Returns the line, with no key if there is none. */
static struct ini_line take_line(struct expansion *expansion, struct ini_section *section,
				 const char *key)
{
	struct ini_line found = { 0 };
	size_t kept = 0;

	for (size_t i = 0; i < section->line_count; i++) {
		const struct ini_line *line = &section->lines[i];

		if (strcmp(line->key, key) != 0)
			section->lines[kept++] = *line;
		else if (!line->value[strspn(line->value, ", \t")])
			expansion_complain(expansion, line->number, "%s has no value", key);
		else if (found.key)
			expansion_complain(expansion, line->number,
					   "%s was already given on line %u; it takes a list", key,
					   expansion_origin(expansion, found.number).line);
		else
			found = *line;
	}
	section->line_count = kept;
	return found;
}

static void place_state(struct placing *placing, size_t index)
{
	struct expansion *expansion = placing->expansion;
	struct ini_line panels = take_line(expansion, &expansion->outline.sections[index], "panel");
	struct ini_line pages = take_line(expansion, &expansion->outline.sections[index], "page");
	AUTO_FREE char *words = pages.key ? expansion_words(pages.value) : NULL;

	expansion->outline.out_of_memory |= pages.key && !words;
	if (pages.key && !panels.key)
		expansion_complain(expansion, pages.number,
				   "page needs \"panel = NAME\" beside it; to show a page at a "
				   "press, write \"on-press = PAGE\"");
	if (panels.key && !pages.key)
		place_on(expansion, find_list(placing, "", panels.number), &panels);
	for (char *rest = words; rest && panels.key;) {
		const char *page = ini_next_item(&rest, false);

		if (*page)
			place_on(expansion, find_list(placing, page, pages.number), &panels);
	}
}

static void place_all(struct expansion *expansion)
{
	struct placing placing = { .expansion = expansion };
	const struct ini_outline *outline = &expansion->outline;

	for (size_t i = 0; i < outline->section_count; i++)
		if (expansion_lists_panels(outline->sections[i].heading.kind))
			note_list(&placing, i);
	for (size_t i = 0; i < outline->section_count; i++)
		if (strcmp(outline->sections[i].heading.kind, "state") == 0)
			place_state(&placing, i);
	index_clear(&placing.lists);
}

/* "like" */

enum context {
	IN_NOTHING,
	IN_CASE,
	IN_CELL,
	IN_CASE_OF_CELL
};

static bool is_among(const char *key, const char *const *keys)
{
	return parse_choice(key, keys, &(int){ 0 }, NULL) == 0;
}

#define KEYS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* Writes one spelling for all that a key with a trigger has. Returns false for any other key. */
static bool spell_trigger_key(const char *word, char *ret, size_t size)
{
	int stem = (int)strcspn(word, "-.");
	const char *suffix = word + stem;
	char text[TRIGGER_TEXT_SIZE];
	struct trigger trigger;

	for (const struct deck_key *key = state_keys; key->name; key++) {
		if (!key->takes_trigger || strncmp(key->name, word, stem) != 0 || key->name[stem] ||
		    trigger_parse(*suffix ? suffix + (*suffix == '-') : "press", &trigger, NULL) <
			    0)
			continue;
		trigger_format(&trigger, text);
		snprintf(ret, size, "%s %s", key->name, text);
		return true;
	}
	return false;
}

/* Keys of which a section has only one share a topic. */
static const char *topic_of(const char *kind, const char *word)
{
	const struct face_option *option = face_option_find(word);

	if (strcmp(kind, "value") == 0)
		return is_among(word, KEYS("clock", "file", "command", "system", "mqtt", "formula"))
			       ? "source"
			       : word;
	if (option && option->meter != METER_NONE)
		return "meter";
	return is_among(word, KEYS("icon", "backdrop")) ? "image" : word;
}

bool expansion_find_topic(const struct ini_line *line, char *ret, size_t size)
{
	char word[FOLDED_WORD_SIZE];

	if (spell_trigger_key(fold_word(line->key, word), ret, size))
		return true;
	snprintf(ret, size, "%s", topic_of(line->kind, word));
	return is_among(word, KEYS("when", "timeout"));
}

void expansion_find_role(const struct ini_line *line, struct ini_role *role)
{
	char word[FOLDED_WORD_SIZE];
	bool is_action;

	fold_word(line->key, word);
	if (is_among(word, KEYS("row", "rows", "cell"))) {
		role->context = IN_CELL;
	} else if (strcmp(word, "if") == 0) {
		role->context = role->context >= IN_CELL ? IN_CASE_OF_CELL : IN_CASE;
		snprintf(role->topic, sizeof(role->topic), "if %s", line->value);
	}
	role->part = PART_CASES;
	if (role->context == IN_CASE)
		return;
	/* What a state does is its own, also where it is written among the rows. */
	is_action = expansion_find_topic(line, role->topic, sizeof(role->topic));
	role->part = role->context == IN_NOTHING || (role->context == IN_CELL && is_action)
			     ? PART_PLAIN
			     : PART_ROWS;
	if (role->part == PART_ROWS)
		*role->topic = '\0';
}

static unsigned number_inherited(unsigned number, const struct ini_line *heading, void *userdata)
{
	struct expansion *expansion = userdata;
	char note[INI_NAME_MAX + sizeof("in [ ]")];

	snprintf(note, sizeof(note), "in [%s %s]", heading->kind, heading->name);
	return expansion_number_copy(expansion, number,
				     ini_outline_keep(&expansion->outline, note));
}

int expansion_read(struct expansion *expansion, const void *bytes, size_t size,
		   const struct ini_handler *handler, struct error *error)
{
	static const struct ini_likeness likeness = { .part_count = PART_COUNT,
						      .fold_name = fold_name,
						      .find_role = expansion_find_role,
						      .is_exempt = expansion_lists_panels,
						      .renumber = number_inherited };
	int r = ini_outline_read(&expansion->outline, bytes, size, handler, error);

	if (r < 0)
		return r;
	expansion->handler = handler;
	repeat_all(expansion);
	place_all(expansion);
	ini_outline_inherit(&expansion->outline, &likeness,
			    &(struct ini_handler){ .problem = on_problem, .userdata = expansion });
	expansion->handler = NULL;
	return expansion->outline.out_of_memory ? error_no_memory(error) : 0;
}

static void print_line(const struct ini_line *line, void *userdata)
{
	struct buffer *out = userdata;

	buffer_printf(out, "%s%s\n", !line->key && out->size > 0 ? "\n" : "", line->written);
}

void expansion_print(const struct expansion *expansion, struct buffer *out)
{
	ini_outline_replay(&expansion->outline,
			   &(struct ini_handler){ .line = print_line, .userdata = out });
}

void expansion_clear(struct expansion *expansion)
{
	ini_outline_clear(&expansion->outline);
	free(expansion->origins);
	*expansion = (struct expansion){ 0 };
}
