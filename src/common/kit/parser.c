/* SPDX-License-Identifier: MIT */
#include "kit/parser.h"

#include "base/parse.h"

/*
 * A command with a bad digit is still read to its end before it is refused, so that none of its
 * remains can pass for a command. But a host may also drop a command and begin the next at once.
 * Only the byte after a misplaced command byte tells the two apart, so that one waits as .suspect.
 */

static bool is_digit(uint8_t byte)
{
	return hex_digit_value(byte) >= 0;
}

static void begin(struct kit_parser *parser, uint8_t byte)
{
	parser->begun = true;
	parser->damaged = false;
	parser->prefix[0] = byte;
	parser->prefix_size = 1;
	parser->digits = 0;
	parser->suspect = 0;
	parser->command.form = kit_form_find(parser->prefix, 1);
	parser->command.size = 0;
	if (!parser->command.form) {
		parser->damaged = true;
		error_format(&parser->reason, ERROR_BAD_REQUEST, "there is no command %02X", byte);
	}
}

static bool is_in_prefix(const struct kit_parser *parser)
{
	return parser->command.form && parser->command.form->prefix[parser->prefix_size] != '\0';
}

static bool wants_more(const struct kit_parser *parser)
{
	return is_in_prefix(parser) ||
	       (parser->command.form && parser->digits < 2 * kit_command_size(&parser->command));
}

static void mark_damaged(struct kit_parser *parser, uint8_t byte)
{
	if (!parser->damaged)
		error_format(&parser->reason, ERROR_BAD_REQUEST,
			     "command %02X cannot have %02X as its byte %zu", parser->prefix[0],
			     byte, parser->prefix_size + parser->digits + 1);
	parser->damaged = true;
	parser->suspect = kit_is_start(byte) ? byte : 0;
}

static void take_prefix_byte(struct kit_parser *parser, uint8_t byte)
{
	parser->prefix[parser->prefix_size] = byte;
	parser->command.form = kit_form_find(parser->prefix, parser->prefix_size + 1);
	if (!parser->command.form)
		mark_damaged(parser, byte);
	parser->prefix_size++;
}

static void take_digit(struct kit_parser *parser, uint8_t byte)
{
	uint8_t *data = &parser->command.data[parser->digits / 2];
	int value = hex_digit_value(byte);

	if (value < 0)
		mark_damaged(parser, byte);
	*data = (parser->digits % 2 ? *data << 4 : 0) | MAX(value, 0);
	parser->command.size = ++parser->digits / 2;
}

/* @next is NULL if silence followed. */
static bool suspect_begins_a_command(const struct kit_parser *parser, const uint8_t *next)
{
	const uint8_t pair[] = { parser->suspect, next ? *next : 0 };
	const struct kit_form *form = kit_form_find(pair, 1);
	bool digits_due = wants_more(parser);

	if (!form || (digits_due && is_digit(pair[1])))
		return false;
	/* A command of one byte has nothing else to vouch for it. */
	if (form->prefix[1] == '\0')
		return digits_due;
	return !is_digit(pair[1]) && kit_form_find(pair, 2);
}

static enum kit_step end(struct kit_parser *parser)
{
	parser->begun = false;
	if (!parser->damaged && wants_more(parser)) {
		error_format(&parser->reason, ERROR_TIMEOUT, "command %02X stopped after %zu bytes",
			     parser->prefix[0], parser->prefix_size + parser->digits);
		return KIT_STEP_REFUSED;
	}
	if (parser->damaged || kit_command_check(&parser->command, NULL, &parser->reason) < 0)
		return KIT_STEP_REFUSED;
	return KIT_STEP_COMMAND;
}

/* Sets *@used if the step took *@next, which is NULL when there is no byte. */
static enum kit_step advance(struct kit_parser *parser, const uint8_t *next, bool *used)
{
	if (!parser->begun && parser->suspect) {
		begin(parser, parser->suspect);
		return KIT_STEP_BEGUN;
	}
	if (parser->suspect && (next || parser->silent)) {
		if (suspect_begins_a_command(parser, parser->silent ? NULL : next))
			return end(parser);
		parser->suspect = 0;
	}
	if (parser->begun && !parser->suspect && (parser->silent || !wants_more(parser)))
		return end(parser);

	parser->silent = false;
	if (!next)
		return KIT_STEP_NONE;
	*used = true;
	if (is_in_prefix(parser) && parser->begun) {
		take_prefix_byte(parser, *next);
	} else if (parser->begun) {
		take_digit(parser, *next);
	} else if (kit_is_start(*next)) {
		begin(parser, *next);
		return KIT_STEP_BEGUN;
	}
	return KIT_STEP_NONE;
}

enum kit_step kit_parser_next(struct kit_parser *parser, const uint8_t *bytes, size_t size,
			      uint64_t now_us, size_t *ret_used)
{
	enum kit_step step;
	size_t at = 0;
	bool used;

	do {
		used = false;
		step = advance(parser, at < size ? bytes + at : NULL, &used);
		at += used;
	} while (used && step == KIT_STEP_NONE);

	if (at > 0)
		parser->heard_us = now_us;
	*ret_used = at;
	return step;
}

uint64_t kit_parser_deadline_us(const struct kit_parser *parser)
{
	return parser->begun ? parser->heard_us + KIT_SILENCE_US : NEVER;
}

void kit_parser_hear_nothing(struct kit_parser *parser, uint64_t now_us)
{
	if (parser->begun && now_us >= kit_parser_deadline_us(parser))
		parser->silent = true;
}
