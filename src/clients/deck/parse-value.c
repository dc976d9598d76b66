/* SPDX-License-Identifier: MIT */
/* The sections [value NAME]. */
#include <stdio.h>

#include "base/array.h"
#include "base/parse.h"
#include "deck/parser.h"
#include "states/template.h"

#define EVERY_DEFAULT_US US_PER_SECOND
#define TIME_MIN_US (10 * US_PER_MS)

static void name_value(const struct ini_line *line, void *userdata)
{
	struct draft *draft = userdata;
	struct script *script = draft->script;

	if (line->key || strcmp(line->kind, "value") != 0)
		return;
	if (ARRAY_GROW(script->feeds, script->feed_count) < 0)
		draft->out_of_memory = true;
	else if (chart_add_value(draft->chart, line->name, NULL) >= 0)
		snprintf(script->feeds[script->feed_count++].name, VALUE_NAME_SIZE, "%s",
			 line->name);
}

void values_name_all(struct draft *draft)
{
	ini_outline_replay(&draft->expansion.outline,
			   &(struct ini_handler){ .line = name_value, .userdata = draft });
}

int value_open(struct parser *parser, const struct ini_line *line, struct error *error)
{
	int index = chart_find_value(parser->draft->chart, line->name);
	struct script_feed *feed;

	/* It could not be added before, and this says why. */
	if (index < 0)
		return chart_add_value(parser->draft->chart, line->name, error) < 0
			       ? -EINVAL
			       : error_no_memory(error);
	feed = &parser->draft->script->feeds[index];
	if (feed->line > 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "the value \"%s\" is already on line %u", line->name,
				 draft_written_line(parser->draft, feed->line));
	feed->line = line->number;
	parser->index = index;
	return 0;
}

static int read_time(const char *text, uint64_t *ret_us, struct error *error)
{
	int r = parse_duration(text, ret_us, error);

	if (r == 0 && *ret_us < TIME_MIN_US)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%.64s is less than 10ms", text);
	return r;
}

static struct script_feed *feed_of(const struct parser *parser)
{
	return &parser->draft->script->feeds[parser->index];
}

static struct chart_value *value_of(const struct parser *parser)
{
	return &parser->draft->chart->values[parser->index];
}

/* Puts the key before the message of a failure. */
static int of_key(const struct parser *parser, int r, struct error *error)
{
	if (r < 0)
		error_prefix(error, "%s", parser->key);
	return r;
}

static int take_source(struct parser *parser, enum feed_source source, const char *text,
		       struct error *error)
{
	struct script_feed *feed = feed_of(parser);

	if (feed->source != FEED_NONE || *value_of(parser)->clock)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s: a value has one of clock, file, command and system",
				 parser->key);
	if (!*text)
		return error_set(error, ERROR_INVALID_ARGUMENT, "%s: it is empty", parser->key);
	feed->source = source;
	feed->line = parser->line;
	feed->text = strdup(text);
	return feed->text ? 0 : error_no_memory(error);
}

static int read_clock(struct parser *parser, const struct ini_line *line, struct error *error)
{
	int r = take_source(parser, FEED_NONE, line->value, error);

	if (r == 0 && snprintf(value_of(parser)->clock, CLOCK_FORMAT_SIZE, "%s", line->value) >=
			      CLOCK_FORMAT_SIZE)
		return error_set(error, ERROR_TOO_LARGE, "clock: it has at most %d bytes",
				 CLOCK_FORMAT_SIZE - 1);
	return r;
}

static int read_file(struct parser *parser, const struct ini_line *line, struct error *error)
{
	return take_source(parser, FEED_FILE, line->value, error);
}

static int read_command(struct parser *parser, const struct ini_line *line, struct error *error)
{
	return take_source(parser, FEED_COMMAND, line->rest, error);
}

static int read_system(struct parser *parser, const struct ini_line *line, struct error *error)
{
	static const char *const figures[] = { "cpu", "memory", "temperature", "address", NULL };
	int figure = 0, r = take_source(parser, FEED_SYSTEM, line->value, error);

	if (r == 0)
		r = of_key(parser, parse_choice(line->value, figures, &figure, error), error);
	if (r == 0)
		feed_of(parser)->figure = figure;
	return r;
}

static int read_every(struct parser *parser, const struct ini_line *line, struct error *error)
{
	return of_key(parser, read_time(line->value, &feed_of(parser)->every_us, error), error);
}

static int read_scale(struct parser *parser, const struct ini_line *line, struct error *error)
{
	feed_of(parser)->has_scale = true;
	return of_key(parser, parse_number(line->value, &feed_of(parser)->scale, error), error);
}

static int read_stale_after(struct parser *parser, const struct ini_line *line, struct error *error)
{
	if (is_never(line->value))
		return 0;
	return of_key(parser, read_time(line->value, &value_of(parser)->stale_after_us, error),
		      error);
}

const struct deck_key value_keys[] = {
	{ .name = "clock", .read = read_clock, .is_text = true },
	{ .name = "file", .read = read_file, .is_text = true },
	{ .name = "command", .read = read_command },
	{ .name = "system", .read = read_system },
	{ .name = "every", .read = read_every },
	{ .name = "scale", .read = read_scale },
	{ .name = "stale-after", .read = read_stale_after },
	{ 0 },
};

void values_check_all(struct draft *draft)
{
	for (size_t i = 0; i < draft->script->feed_count; i++) {
		struct script_feed *feed = &draft->script->feeds[i];
		uint64_t stale_after_us = draft->chart->values[i].stale_after_us;

		for (size_t other = 0; other < i; other++)
			if (is_word(feed->name, fold_word(draft->script->feeds[other].name,
							  (char[FOLDED_WORD_SIZE]){ 0 })))
				draft_warning(draft, feed->line,
					      "\"%s\" and \"%s\" are so alike that a command may "
					      "get one variable for both",
					      draft->script->feeds[other].name, feed->name);
		if (feed->source == FEED_NONE && (feed->every_us > 0 || feed->has_scale))
			draft_warning(draft, feed->line,
				      "every and scale count only with file, command or system");
		if (feed->every_us == 0 &&
		    (feed->source == FEED_FILE || feed->source == FEED_SYSTEM))
			feed->every_us = EVERY_DEFAULT_US;
		if (stale_after_us > 0 && stale_after_us <= feed->every_us)
			draft_warning(draft, feed->line,
				      "the value goes stale before it is read again");
	}
}

int value_find_in(struct parser *parser, const char *text, struct error *error)
{
	const struct chart *chart = parser->draft->chart;
	AUTO(template_free) struct template *template = NULL;
	AUTO_BUFFER struct buffer expanded = { 0 };
	int r = template_new(chart, text, &template, error);

	if (template)
		template_expand(template, NULL, &expanded);
	for (const char *brace = template ? buffer_text(&expanded) : text;
	     r >= 0 && chart->value_count > 0 && (brace = strchr(brace, '{')); brace++) {
		size_t length = strcspn(brace + 1, ":}");
		char name[VALUE_NAME_SIZE + 1];

		snprintf(name, sizeof(name), "%.*s", (int)length, brace + 1);
		if (brace[1 + length] && value_check_name(name, NULL) == 0)
			draft_warning(parser->draft, parser->line,
				      chart_find_value(chart, name) < 0
					      ? "there is no [value %s], so its braces are shown "
						"as they are"
					      : "{%s has no closing brace",
				      name);
	}
	return r < 0 ? r : template != NULL;
}
