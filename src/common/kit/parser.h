/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/clock.h"
#include "kit/command.h"

/* Turns a host's bytes into commands. It has no clock and does no I/O, and how the bytes are split
 * between calls makes no difference. */

/* The longest pause between two bytes of a command. */
#define KIT_SILENCE_US (100 * US_PER_MS)

/* Each KIT_STEP_BEGUN is followed by exactly one KIT_STEP_COMMAND or KIT_STEP_REFUSED. */
enum kit_step {
	KIT_STEP_NONE, /* all bytes are used up */
	KIT_STEP_BEGUN,
	KIT_STEP_COMMAND, /* whole and checked, in .command until the next call */
	KIT_STEP_REFUSED, /* for .reason */
};

/* All zero is a parser between commands. */
struct kit_parser {
	struct kit_command command;
	struct error reason;

	bool begun;
	bool damaged;
	bool silent;
	uint8_t prefix[KIT_PREFIX_MAX];
	size_t prefix_size;
	size_t digits;
	uint8_t suspect; /* out of place, and perhaps the start of the next command; or 0 */
	uint64_t heard_us;
};

/* Uses bytes up to the next step, and counts them in *@ret_used. Call it until it gives
 * KIT_STEP_NONE, also with no bytes left. */
enum kit_step kit_parser_next(struct kit_parser *parser, const uint8_t *bytes, size_t size,
			      uint64_t now_us, size_t *ret_used);

/* When the host's time runs out; NEVER between commands. */
uint64_t kit_parser_deadline_us(const struct kit_parser *parser);
/* Says that no byte is waiting at @now_us. Only this ends a command for lateness, so that bytes
 * which the caller was slow to fetch still count. Then call kit_parser_next() again. */
void kit_parser_hear_nothing(struct kit_parser *parser, uint64_t now_us);
