/* SPDX-License-Identifier: MIT */
/* The sections [value NAME]. */
#include <stdio.h>

#include "base/array.h"
#include "base/parse.h"
#include "deck/parser.h"
#include "states/template.h"

#define EVERY_DEFAULT_US US_PER_SECOND
#define TIME_MIN_US (10 * US_PER_MS)

/* What other lines must know of a value, wherever its section is. */
static void foresee_key(struct draft *draft, int value, const struct ini_line *line)
{
	static const char *const starts[] = { "default", "choices", "file", "command",
					      "system",	 "mqtt",    NULL };
	AUTO_FREE char *words = expansion_words(line->value);

	if (strcmp(line->key, "format") == 0 && words)
		declaration_keys[DECLARED_FORMAT].read(draft->chart, &draft->chart->values[value],
						       words, NULL);
	if (strcmp(line->key, "clock") == 0 || strcmp(line->key, "formula") == 0)
		value_set_add(&draft->computed, value);
	if (parse_choice(line->key, starts, &(int){ 0 }, NULL) == 0)
		value_set_add(&draft->startable, value);
}

static void name_value(const struct ini_line *line, void *userdata)
{
	struct draft *draft = userdata;
	struct script *script = draft->script;
	int value =
		strcmp(line->kind, "value") == 0 ? chart_find_value(draft->chart, line->name) : -1;

	if (line->key && value >= 0)
		foresee_key(draft, value, line);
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

int value_take_source(struct parser *parser, enum feed_source source, const char *text,
		      struct error *error)
{
	struct script_feed *feed = feed_of(parser);

	if (feed->source != FEED_NONE || *value_of(parser)->clock)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s: a value has one of clock, file, command, system and mqtt",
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
	int r = value_take_source(parser, FEED_NONE, line->value, error);

	if (r == 0 && snprintf(value_of(parser)->clock, CLOCK_FORMAT_SIZE, "%s", line->value) >=
			      CLOCK_FORMAT_SIZE)
		return error_set(error, ERROR_TOO_LARGE, "clock: it has at most %d bytes",
				 CLOCK_FORMAT_SIZE - 1);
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

static int read_declaration(struct parser *parser, const struct ini_line *line, struct error *error)
{
	int r = declaration_set(parser->draft->chart, parser->index,
				declaration_find_key(parser->key), line->value, error);

	return error->place > 0 ? r : of_key(parser, r, error);
}

/* A circle is reported on the line that closes it. */
static int read_formula(struct parser *parser, const struct ini_line *line, struct error *error)
{
	int r = read_declaration(parser, line, error);

	if (r < 0 ||
	    declarations_order(parser->draft->chart, (uint8_t[CHART_VALUES_MAX]){ 0 }, NULL) >= 0)
		return r;
	formula_free(TAKE(value_of(parser)->formula));
	error_format(error, ERROR_INVALID_ARGUMENT,
		     "this formula leads round in a circle to \"%s\" itself",
		     value_of(parser)->name);
	error->place = 1;
	return -EINVAL;
}

const struct deck_key value_keys[] = {
	{ .name = "clock", .read = read_clock, .is_text = true },
	{ .name = "file", .read = file_source_read, .is_text = true },
	{ .name = "command", .read = command_source_read },
	{ .name = "system", .read = system_source_read },
	{ .name = "mqtt", .read = topic_source_read, .is_text = true },
	{ .name = "every", .read = read_every },
	{ .name = "scale", .read = read_scale },
	{ .name = "stale-after", .read = read_stale_after },
	{ .name = "format", .read = read_declaration },
	{ .name = "range", .read = read_declaration },
	{ .name = "step", .read = read_declaration },
	{ .name = "choices", .read = read_declaration, .is_code = true },
	{ .name = "unit", .read = read_declaration },
	{ .name = "default", .read = read_declaration },
	{ .name = "keep", .read = read_declaration },
	{ .name = "formula", .read = read_formula, .is_code = true },
	{ .name = "on-change", .read = change_read, .repeats = true },
	{ .name = "run-change", .read = command_read },
	{ .name = "publish-change", .read = message_read },
	{ 0 },
};

void values_check_all(struct draft *draft)
{
	for (size_t i = 0; i < draft->script->feed_count; i++) {
		struct script_feed *feed = &draft->script->feeds[i];
		uint64_t stale_after_us = draft->chart->values[i].stale_after_us;
		struct error error;

		if (declaration_check(&draft->chart->values[i], &error) < 0)
			draft_error(draft, feed->line, "%s", error.message);
		if (feed->source != FEED_NONE && draft->chart->values[i].formula)
			draft_error(draft, feed->line,
				    "a value with a formula has no other source");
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
		if (feed->source == FEED_MQTT && feed->every_us > 0) {
			draft_warning(draft, feed->line, "every does not count with mqtt");
			feed->every_us = 0;
		}
		if (feed->every_us == 0 &&
		    (feed->source == FEED_FILE || feed->source == FEED_SYSTEM))
			feed->every_us = EVERY_DEFAULT_US;
		if (stale_after_us > 0 && stale_after_us <= feed->every_us)
			draft_warning(draft, feed->line,
				      "the value goes stale before it is read again");
	}
}

static bool is_member_of_plain(const struct chart *chart, const char *text)
{
	char name[VALUE_NAME_SIZE];

	snprintf(name, sizeof(name), "%.*s", (int)strcspn(text, "."), text);
	return strchr(text, '.') && chart_find_value(chart, name) >= 0;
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
		if (brace[1] == '=' && strchr(brace, '}'))
			draft_warning(
				parser->draft, parser->line,
				"\"%.*s\" names no value of the deck, so it is shown as it is",
				(int)MIN(strchr(brace, '}') + 1 - brace, 64), brace);
		else if (is_member_of_plain(chart, name))
			draft_warning(parser->draft, parser->line,
				      "{%s} is shown as it is, since its value has no \"format\"",
				      name);
		else if (brace[1 + length] && value_check_name(name, NULL) == 0)
			draft_warning(parser->draft, parser->line,
				      chart_find_value(chart, name) < 0
					      ? "there is no [value %s], so its braces are shown "
						"as they are"
					      : "{%s has no closing brace",
				      name);
	}
	return r < 0 ? r : template != NULL;
}
