/* SPDX-License-Identifier: MIT */
/* The sources of a value that are on this machine. */
#include "deck/finder.h"
#include "deck/parser.h"

static int take_path(struct parser *parser, enum feed_source source, const char *name,
		     struct error *error)
{
	AUTO_BUFFER struct buffer path = { 0 };

	if (*name && finder_locate(parser->draft->folder, name, &path) < 0)
		return error_no_memory(error);
	return value_take_source(parser, source, buffer_text(&path), error);
}

int file_source_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	return take_path(parser, FEED_FILE, line->value, error);
}

int command_source_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	return value_take_source(parser, FEED_COMMAND, line->rest, error);
}

int system_source_read(struct parser *parser, const struct ini_line *line, struct error *error)
{
	static const char *const figures[] = {
		[SYSTEM_CPU] = "cpu",
		[SYSTEM_MEMORY] = "memory",
		[SYSTEM_TEMPERATURE] = "temperature",
		[SYSTEM_ADDRESS] = "address",
		[SYSTEM_HOSTNAME] = "hostname",
		[SYSTEM_UPTIME] = "uptime",
		[SYSTEM_LOAD] = "load",
		[SYSTEM_DISK] = "disk",
		[SYSTEM_DOWNLOAD] = "download",
		[SYSTEM_UPLOAD] = "upload",
		NULL,
	};
	AUTO_FREE char *word = strdup(line->value);
	char *path = word;
	int figure = 0, r;

	if (!word)
		return error_no_memory(error);
	r = parse_choice(strsep(&path, " \t"), figures, &figure, error);
	if (r == 0 && path && figure != SYSTEM_DISK)
		r = error_set(error, ERROR_INVALID_ARGUMENT,
			      "nothing follows \"%s\"; only disk takes a path", word);
	if (r < 0) {
		error_prefix(error, "%s", parser->key);
		return r;
	}
	parser->draft->script->feeds[parser->index].figure = figure;
	return take_path(parser, FEED_SYSTEM, path ? ini_trim_item(path) : "/", error);
}
