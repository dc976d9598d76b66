/* SPDX-License-Identifier: MIT */
/* Sections and lines of the configuration. */
#include <ctype.h>
#include <stdarg.h>
#include <strings.h>

#include "base/parse.h"
#include "config/reader.h"

#define PROBLEMS_SHOWN_MAX 20
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

static const char *const section_kinds[] = { "daemon",	"supply", "panel", "kit",
					     "decoder", "matrix", NULL };

static void add_problem(unsigned number, const char *message, void *userdata)
{
	struct config_reader *reader = userdata;

	if (++reader->problem_count <= PROBLEMS_SHOWN_MAX)
		buffer_printf(reader->problems, "%s:%u: %s\n", reader->name, number, message);
	else if (reader->problem_count == PROBLEMS_SHOWN_MAX + 1)
		buffer_printf(reader->problems, "%s: there are more problems\n", reader->name);
}

void config_warn(unsigned number, const char *message, void *userdata)
{
	struct config_reader *reader = userdata;

	buffer_printf(reader->problems, "%s:%u: warning: %s\n", reader->name, number, message);
}

static void note_unreadable_line(unsigned number, const char *message, void *userdata)
{
	((struct config_reader *)userdata)->has_unreadable_line = true;
	add_problem(number, message, userdata);
}

static int key_index(enum section_kind kind, const char *name)
{
	char folded[FOLDED_WORD_SIZE];

	fold_word(name, folded);
	for (int i = 0; config_keys[kind][i].name; i++)
		if (strcmp(folded, config_keys[kind][i].name) == 0 ||
		    (strcmp(config_keys[kind][i].name, ANY_SWITCH_KEY) == 0 &&
		     strncmp(folded, SWITCH_PREFIX, strlen(SWITCH_PREFIX)) == 0))
			return i;
	return -1;
}

unsigned config_key_line(const struct section *section, const char *key)
{
	int index = key_index(section->kind, key);

	return index < 0 ? 0 : section->key_lines[index];
}

void config_complain_at(struct config_reader *reader, unsigned number,
			const struct section *section, const char *key, struct error *error)
{
	char said[sizeof(error->message) + INI_NAME_MAX + 16];

	/* A line that fifteen sections inherit is still one mistake. */
	snprintf(said, sizeof(said), "%u %s %s", number, key, error->message);
	if (index_find(&reader->said, said) >= 0)
		return;
	index_put(&reader->said, said, 0);
	error_prefix(error, "[%s] %s", section->title, key);
	add_problem(number, error->message, reader);
}

void config_complain(struct config_reader *reader, const struct section *section, const char *key,
		     const char *format, ...)
{
	unsigned number = config_key_line(section, key);
	struct error error = { ERROR_INVALID_ARGUMENT };
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(error.message, sizeof(error.message), format, arguments);
	va_end(arguments);
	config_complain_at(reader, number > 0 ? number : section->line, section, key, &error);
}

void config_require(struct config_reader *reader, const struct section *section, const char *key,
		    const char *remedy)
{
	if (config_key_line(section, key) == 0)
		config_complain(reader, section, key, "missing; %s", remedy);
}

int config_check_name(const char *name, struct error *error)
{
	if (!*name || *name == '-' || name[strspn(name, NAME_CHARACTERS)] ||
	    strlen(name) >= WIRING_NAME_SIZE)
		return error_set(
			error, ERROR_INVALID_ARGUMENT,
			"\"%.64s\" is no name: use 1 to %d of A-Z, a-z, 0-9, '_' and, after the "
			"first, '-'",
			name, WIRING_NAME_SIZE - 1);
	return 0;
}

static int check_heading(const struct config_reader *reader, const struct section *section,
			 const char *name, struct error *error)
{
	const struct wiring *wiring = reader->settings->wiring;
	bool is_named = section->kind != SECTION_DAEMON && section->kind != SECTION_KIT;

	if (is_named && config_check_name(name, error) < 0)
		return -EINVAL;
	if (!is_named && *name)
		return error_set(error, ERROR_INVALID_ARGUMENT, "this section takes no name");
	for (size_t i = 0; i < reader->section_count; i++)
		if (strcasecmp(reader->sections[i].title, section->title) == 0)
			return error_set(
				error, ERROR_INVALID_ARGUMENT,
				"this section is on line %u already; merge them, or rename one",
				reader->sections[i].line);
	if ((section->kind == SECTION_SUPPLY && wiring->supply_count == WIRING_SUPPLIES_MAX) ||
	    (section->kind == SECTION_PANEL && wiring->panel_count == PANELS_MAX))
		return error_set(error, ERROR_TOO_LARGE,
				 "one daemon takes at most %d panels and %d supplies", PANELS_MAX,
				 WIRING_SUPPLIES_MAX);
	if ((section->kind == SECTION_DECODER || section->kind == SECTION_MATRIX) &&
	    config_find_hub(reader, section->kind, name) < 0)
		return error_set(error, ERROR_TOO_LARGE,
				 "one daemon takes at most %d decoders and %d matrices",
				 WIRING_DECODERS_MAX, WIRING_MATRICES_MAX);
	return 0;
}

static void read_heading(struct config_reader *reader, const struct ini_line *line)
{
	struct section section = { .line = line->number, .decoder = -1 };
	struct error error;
	int kind = 0, r = parse_choice(line->kind, section_kinds, &kind, &error);

	snprintf(section.title, sizeof(section.title), "%s%s%s", line->kind, *line->name ? " " : "",
		 line->name);
	section.kind = kind;
	reader->section = NULL;
	if (r < 0 || check_heading(reader, &section, line->name, &error) < 0) {
		error_prefix(&error, "[%s]", section.title);
		add_problem(line->number, error.message, reader);
		return;
	}
	reader->section = &reader->sections[reader->section_count++];
	*reader->section = section;
	config_begin_section(reader, line->name);
}

static int unknown_key(enum section_kind kind, struct error *error)
{
	AUTO_BUFFER struct buffer names = { 0 };

	for (const struct config_key *key = config_keys[kind]; key->name; key++)
		buffer_printf(&names, "%s%s", names.size > 0 ? ", " : "", key->name);
	return error_set(error, ERROR_INVALID_ARGUMENT, "unknown key; a [%s] section takes %s",
			 section_kinds[kind], buffer_text(&names));
}

static int read_pair(struct config_reader *reader, const struct ini_line *line, struct error *error)
{
	struct section *section = reader->section;
	int index = key_index(section->kind, line->key);
	const struct config_key *key;
	struct error cause;

	if (index < 0)
		return unknown_key(section->kind, error);
	key = &config_keys[section->kind][index];
	if (section->key_lines[index] > 0 && !key->repeats)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "given on line %u already; keep one", section->key_lines[index]);
	section->key_lines[index] = line->number;
	if (!*line->value)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "no value; give one, or remove the line");
	if (key->read(reader, line->value, key->which, &cause) < 0)
		return error_set(error, cause.code, "%s%s", cause.message,
				 syntax_hint(line->value));
	/* A path or a line's name can hold them. */
	if (line->in_single_quotes)
		config_warn(line->number, SINGLE_QUOTES_HINT, reader);
	return 0;
}

static void read_line(const struct ini_line *line, void *userdata)
{
	struct config_reader *reader = userdata;
	struct error error;

	reader->line = line;
	if (!line->key) {
		read_heading(reader, line);
	} else if (reader->section) {
		if (read_pair(reader, line, &error) < 0)
			config_complain_at(reader, line->number, reader->section, line->key,
					   &error);
	} else if (!*line->kind) {
		error_format(&error, ERROR_INVALID_ARGUMENT,
			     "%s: this stands before any section; put it under one, such as [panel "
			     "NAME]",
			     line->key);
		add_problem(line->number, error.message, reader);
	}
}

static char *fold_name(const char *name)
{
	char *copy = strdup(name);

	for (char *letter = copy; letter && *letter; letter++)
		*letter = (char)tolower((unsigned char)*letter);
	return copy;
}

static void find_role(const struct ini_line *line, struct ini_role *role)
{
	fold_word(line->key, role->topic);
}

static int read_all(struct config_reader *reader, const void *bytes, size_t size,
		    struct error *error)
{
	static const struct ini_likeness likeness = { .part_count = 1,
						      .fold_name = fold_name,
						      .find_role = find_role };
	const struct ini_handler handler = { .line = read_line,
					     .problem = note_unreadable_line,
					     .warning = config_warn,
					     .userdata = reader,
					     .hash_comments = true };
	struct ini_outline outline = { 0 };
	int r = ini_outline_read(&outline, bytes, size, &handler, error);

	if (r == 0)
		ini_outline_inherit(&outline, &likeness, &handler);
	if (r == 0 && outline.out_of_memory)
		r = error_no_memory(error);
	if (r == 0) {
		config_name_hubs(reader, &outline);
		ini_outline_replay(&outline, &handler);
	}
	ini_outline_clear(&outline);
	return r;
}

int config_parse(const char *name, const void *bytes, size_t size, struct settings **ret,
		 struct buffer *problems)
{
	AUTO(settings_free) struct settings *settings = settings_new();
	AUTO_FREE struct config_reader *reader = calloc(1, sizeof(*reader));
	struct error error;
	int r = settings && reader ? 0 : error_no_memory(&error);

	if (r >= 0) {
		reader->name = name;
		reader->settings = settings;
		reader->problems = problems;
		r = read_all(reader, bytes, size, &error);
	}
	if (r < 0) {
		buffer_printf(problems, "%s: %s\n", name, error.message);
		return r;
	}
	/* A key on a line that could not be read would be called missing, which misleads. */
	if (!reader->has_unreadable_line)
		config_check(reader);
	index_clear(&reader->said);
	if (reader->problem_count > 0)
		return -EINVAL;
	*ret = TAKE(settings);
	return 0;
}
