/* SPDX-License-Identifier: MIT */
#include "base/ini-outline.h"

#include <stdio.h>

#include "base/array.h"
#include "base/cleanup.h"
#include "base/index.h"

const char *ini_outline_keep(struct ini_outline *outline, const char *text)
{
	char *copy = strdup(text);

	if (copy && ARRAY_GROW(outline->texts, outline->text_count) == 0)
		return outline->texts[outline->text_count++] = copy;
	free(copy);
	outline->out_of_memory = true;
	return "";
}

static void append(struct ini_outline *outline, struct ini_section *section, struct ini_line line)
{
	line.kind = section->heading.kind;
	line.name = section->heading.name;
	if (ARRAY_GROW(section->lines, section->line_count) < 0)
		outline->out_of_memory = true;
	else
		section->lines[section->line_count++] = line;
}

void ini_outline_add(struct ini_outline *outline, size_t index, const struct ini_line *line)
{
	struct ini_line copy = *line;

	copy.written = ini_outline_keep(outline, line->written);
	if (line->key && index < outline->section_count) {
		copy.key = ini_outline_keep(outline, line->key);
		copy.value = ini_outline_keep(outline, line->value);
		copy.rest = ini_outline_keep(outline, line->rest);
		append(outline, &outline->sections[index], copy);
	} else if (!line->key && ARRAY_GROW(outline->sections, outline->section_count) == 0) {
		copy.kind = ini_outline_keep(outline, line->kind);
		copy.name = ini_outline_keep(outline, line->name);
		copy.rest = NULL;
		outline->sections[outline->section_count++].heading = copy;
	} else {
		outline->out_of_memory = true;
	}
}

struct reading {
	struct ini_outline *outline;
	const struct ini_handler *handler;
};

static void on_line(const struct ini_line *line, void *userdata)
{
	struct ini_outline *outline = ((struct reading *)userdata)->outline;

	if (line->key && outline->section_count == 0)
		ini_outline_add(outline, 0,
				&(struct ini_line){ .kind = "", .name = "", .written = "" });
	ini_outline_add(outline, outline->section_count - 1, line);
}

static void on_problem(unsigned number, const char *message, void *userdata)
{
	const struct ini_handler *handler = ((struct reading *)userdata)->handler;

	handler->problem(number, message, handler->userdata);
}

static void on_warning(unsigned number, const char *message, void *userdata)
{
	const struct ini_handler *handler = ((struct reading *)userdata)->handler;

	handler->warning(number, message, handler->userdata);
}

int ini_outline_read(struct ini_outline *outline, const void *bytes, size_t size,
		     const struct ini_handler *handler, struct error *error)
{
	struct reading reading = { .outline = outline, .handler = handler };
	const struct ini_handler own = { .line = on_line,
					 .problem = on_problem,
					 .warning = handler->warning ? on_warning : NULL,
					 .userdata = &reading,
					 .hash_comments = handler->hash_comments };
	int r = ini_file_parse(bytes, size, &own, error);

	return r == 0 && outline->out_of_memory ? error_no_memory(error) : r;
}

void ini_outline_replay(const struct ini_outline *outline, const struct ini_handler *handler)
{
	for (size_t i = 0; i < outline->section_count; i++) {
		const struct ini_section *section = &outline->sections[i];

		if (section->heading.number > 0)
			handler->line(&section->heading, handler->userdata);
		for (size_t line = 0; line < section->line_count; line++)
			handler->line(&section->lines[line], handler->userdata);
	}
}

void ini_outline_clear(struct ini_outline *outline)
{
	for (size_t i = 0; i < outline->section_count; i++)
		free(outline->sections[i].lines);
	for (size_t i = 0; i < outline->text_count; i++)
		free(outline->texts[i]);
	free(outline->sections);
	free(outline->texts);
	*outline = (struct ini_outline){ 0 };
}

bool ini_outline_afford(struct ini_outline *outline, size_t bytes, unsigned number,
			const struct ini_handler *handler)
{
	struct error error;

	if (outline->is_full)
		return false;
	outline->copied_bytes += bytes;
	outline->is_full = ++outline->copied_lines > INI_COPIED_LINES_MAX ||
			   outline->copied_bytes > INI_COPIED_MIB_MAX * MIB;
	if (!outline->is_full)
		return true;
	error_format(&error, ERROR_TOO_LARGE, "repetition may add at most %d lines and %d MiB",
		     INI_COPIED_LINES_MAX, INI_COPIED_MIB_MAX);
	handler->problem(number, error.message, handler->userdata);
	return false;
}

#define DEPTH_UNKNOWN 0
#define DEPTH_PENDING (-1)

struct joining {
	struct ini_outline *outline;
	const struct ini_likeness *likeness;
	const struct ini_handler *handler;
	struct index titles;
	int *depths; /* of each section: how many, itself included, its lines come from */
};

static bool is_like(const struct ini_line *line)
{
	return strcmp(line->key, "like") == 0;
}

static char *make_title(struct joining *joining, const char *kind, const char *name)
{
	AUTO_FREE char *folded = joining->likeness->fold_name(name);
	char *title;

	if (folded && asprintf(&title, "%s %s", kind, folded) >= 0)
		return title;
	joining->outline->out_of_memory = true;
	return NULL;
}

static void join(struct joining *joining, struct ini_section *section,
		 const struct ini_section *pattern, unsigned like_number)
{
	const struct ini_likeness *likeness = joining->likeness;
	struct ini_section joined = { .heading = section->heading };
	struct ini_outline *outline = joining->outline;
	struct ini_role role = { 0 };
	struct index own = { 0 };

	for (size_t i = 0; i < section->line_count; i++) {
		likeness->find_role(&section->lines[i], &role);
		outline->out_of_memory |= *role.topic && index_put(&own, role.topic, 0) < 0;
	}
	for (size_t i = 0; i < pattern->line_count && !outline->is_full; i++)
		ini_outline_afford(outline, strlen(pattern->lines[i].written), like_number,
				   joining->handler);
	for (int part = 0; part < likeness->part_count; part++) {
		role = (struct ini_role){ 0 };
		for (size_t i = 0; i < pattern->line_count && !outline->is_full; i++) {
			struct ini_line line = pattern->lines[i];

			likeness->find_role(&line, &role);
			if (role.part != part || index_find(&own, role.topic) >= 0)
				continue;
			if (likeness->renumber)
				line.number = likeness->renumber(line.number, &section->heading,
								 joining->handler->userdata);
			append(outline, &joined, line);
		}
		role = (struct ini_role){ 0 };
		for (size_t i = 0; i < section->line_count; i++) {
			likeness->find_role(&section->lines[i], &role);
			if (role.part == part)
				append(outline, &joined, section->lines[i]);
		}
	}
	index_clear(&own);
	free(section->lines);
	*section = joined;
}

static void resolve(struct joining *joining, size_t index, int waiting);

/* @waiting counts the sections that wait for this one. */
static int follow(struct joining *joining, size_t index, const struct ini_line *like, int waiting,
		  struct error *error)
{
	AUTO_FREE char *title = make_title(joining, like->kind, like->value);
	int other = title ? index_find(&joining->titles, title) : -1;
	struct ini_section *sections = joining->outline->sections;

	if (!*like->value)
		return error_set(error, ERROR_INVALID_ARGUMENT, "like has no value");
	if (other < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "like: there is no [%s %.64s]",
				 like->kind, like->value);
	if (joining->depths[other] == DEPTH_PENDING)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "like: [%s %.64s] leads back to this section", like->kind,
				 like->value);
	sections[other].heading.is_pattern = true;
	if (waiting < INI_LIKE_DEPTH_MAX)
		resolve(joining, (size_t)other, waiting + 1);
	if (waiting == INI_LIKE_DEPTH_MAX || joining->depths[other] > INI_LIKE_DEPTH_MAX)
		return error_set(error, ERROR_TOO_LARGE, "like: a chain has at most %d steps",
				 INI_LIKE_DEPTH_MAX);
	join(joining, &sections[index], &sections[other], like->number);
	return joining->depths[other];
}

static void resolve(struct joining *joining, size_t index, int waiting)
{
	struct ini_section *section = &joining->outline->sections[index];
	const struct ini_handler *handler = joining->handler;
	struct ini_line like = { 0 };
	struct error error;
	size_t kept = 0;
	int r;

	if (joining->depths[index] != DEPTH_UNKNOWN)
		return;
	joining->depths[index] = DEPTH_PENDING;
	for (size_t i = 0; i < section->line_count; i++) {
		if (!is_like(&section->lines[i]))
			section->lines[kept++] = section->lines[i];
		else if (like.key)
			handler->problem(section->lines[i].number,
					 "a section can be like only one other", handler->userdata);
		else
			like = section->lines[i];
	}
	section->line_count = kept;
	r = like.key ? follow(joining, index, &like, waiting, &error) : 0;
	if (r < 0)
		handler->problem(like.number, error.message, handler->userdata);
	joining->depths[index] = MAX(r, 0) + 1;
}

void ini_outline_inherit(struct ini_outline *outline, const struct ini_likeness *likeness,
			 const struct ini_handler *handler)
{
	AUTO_FREE int *depths = calloc(outline->section_count + 1, sizeof(*depths));
	struct joining joining = {
		.outline = outline, .likeness = likeness, .handler = handler, .depths = depths
	};

	outline->out_of_memory |= !depths;
	for (size_t i = outline->section_count; i-- > 0;) {
		const struct ini_line *heading = &outline->sections[i].heading;
		AUTO_FREE char *title = make_title(&joining, heading->kind, heading->name);

		outline->out_of_memory |= title && index_put(&joining.titles, title, (int)i) < 0;
	}
	for (size_t i = 0; depths && i < outline->section_count; i++) {
		const char *kind = outline->sections[i].heading.kind;

		if (*kind && !(likeness->is_exempt && likeness->is_exempt(kind)))
			resolve(&joining, i, 0);
	}
	index_clear(&joining.titles);
}
