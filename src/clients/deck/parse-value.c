/* SPDX-License-Identifier: MIT */
/* The sections [value NAME]. */
#include <stdio.h>

#include "base/array.h"
#include "base/parse.h"
#include "deck/parser.h"
#include "states/live-face.h"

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

static void pass_over(UNUSED unsigned number, UNUSED const char *message, UNUSED void *userdata)
{
}

void values_name_all(struct draft *draft, const void *bytes, size_t size)
{
	ini_file_parse(bytes, size, &(struct ini_handler){ name_value, pass_over, draft }, NULL);
}

int value_open(struct parser *parser, const struct ini_line *line, struct error *error)
{
	int index = chart_find_value(parser->draft->chart, line->name);
	struct script_feed *feed;

	/* It could not be added before, and this says why. */
	if (index < 0)
		return MIN(chart_add_value(parser->draft->chart, line->name, error), 0);
	feed = &parser->draft->script->feeds[index];
	if (feed->line > 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "the value \"%s\" is already on line %u", line->name, feed->line);
	feed->line = line->number;
	parser->section = SECTION_VALUE;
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

static int read_source(struct script_feed *feed, struct chart_value *value, enum feed_source source,
		       const struct ini_line *line, struct error *error)
{
	static const char *const figures[] = { "cpu", "memory", "temperature", "address", NULL };
	const char *text = source == FEED_COMMAND ? line->rest : line->value;
	int figure = 0, r = 0;

	if (feed->source != FEED_NONE || *value->clock)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "a value has one of clock, file, command and system");
	if (!*text)
		return error_set(error, ERROR_INVALID_ARGUMENT, "it is empty");
	if (source == FEED_NONE &&
	    snprintf(value->clock, CLOCK_FORMAT_SIZE, "%s", text) >= CLOCK_FORMAT_SIZE)
		return error_set(error, ERROR_TOO_LARGE, "it has at most %d bytes",
				 CLOCK_FORMAT_SIZE - 1);
	if (source == FEED_SYSTEM)
		r = parse_choice(text, figures, &figure, error);
	feed->source = source;
	feed->line = line->number;
	feed->figure = figure;
	feed->text = strdup(text);
	return feed->text ? r : error_no_memory(error);
}

int value_read_key(struct parser *parser, const char *key, const struct ini_line *line,
		   struct error *error)
{
	static const char *const sources[] = { "clock", "file", "command", "system", NULL };
	struct script_feed *feed = &parser->draft->script->feeds[parser->index];
	struct chart_value *value = &parser->draft->chart->values[parser->index];
	int source, r = parser_take_key(parser, key, error);

	if (r < 0)
		return r;
	if (parse_choice(key, sources, &source, NULL) == 0)
		r = read_source(feed, value, source, line, error);
	else if (strcmp(key, "every") == 0)
		r = read_time(line->value, &feed->every_us, error);
	else if (strcmp(key, "stale-after") == 0)
		r = is_never(line->value) ? 0
					  : read_time(line->value, &value->stale_after_us, error);
	else if (strcmp(key, "scale") == 0)
		r = parse_number(line->value, &feed->scale, error);
	else
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "a value has no key \"%s\"; it takes clock, file, command, "
				 "system, every, scale and stale-after",
				 line->key);
	feed->has_scale |= strcmp(key, "scale") == 0;
	if (r < 0)
		error_prefix(error, "%s", key);
	return r;
}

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
	AUTO_BUFFER struct buffer expanded = { 0 };
	int r = template_expand(chart, text, NULL, &expanded, error);

	for (const char *brace = buffer_text(&expanded);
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
	return r;
}
