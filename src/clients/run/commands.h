/* SPDX-License-Identifier: MIT */
#pragma once

#include "deck/script.h"
#include "run/tools.h"

/* The commands of a deck's actions, started in an order that lets the later undo the earlier. */
struct commands;

#define COMMANDS_RUNNING_MAX 64
#define COMMANDS_RUNNING_PER_LINE_MAX 8
/* The longest that one command waits for another. */
#define COMMAND_WAIT_US (2 * US_PER_SECOND)

struct command_order {
	const struct script *script;
	const struct script_action *action;
	const char *panel;
	const char *switch_name;	/* "" for none */
	uint64_t press;			/* the same for the commands of one press; 0 for none */
	const struct buffer *variables; /* "NAME=VALUE", each ending in a NUL */
};

/* Returns NULL when out of memory. */
struct commands *commands_new(const struct tools *tools);
void commands_free(struct commands *commands);

/* Copies what it needs. */
void commands_add(struct commands *commands, const struct command_order *order);
/* Drops those that wait, unless they undo something. @done follows, perhaps at once, when all of
 * that kind have ended. */
void commands_finish(struct commands *commands, void (*done)(void *userdata), void *userdata);

/* Adds "FILE:LINE: WORDS" to the daemon's trace. */
void trace_line(const struct tools *tools, const char *panel, const char *origin,
		const char *words);
