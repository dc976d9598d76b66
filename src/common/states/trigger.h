/* SPDX-License-Identifier: MIT */
#pragma once

#include "parts/switch-set.h"

/* What sets a state's rule off. */

enum occasion {
	/* Of a switch. */
	ON_PRESS,
	ON_HOLD,
	ON_RELEASE,
	ON_REPEAT,
	ON_FINALLY, /* the press is over, however it ended */
	/* Of the state. */
	ON_END,
	ON_ENTER,
	ON_LEAVE,
	ON_TIMEOUT,
	ON_CHANGE, /* of a value, for its actions */
	ON_VALUE,  /* a value that its guard reads has changed, or the state was entered */
};

struct trigger {
	enum occasion occasion;
	char switch_name[SWITCH_NAME_SIZE]; /* empty for none, or for a repeat of any */
};

#define TRIGGER_TEXT_SIZE (SWITCH_NAME_SIZE + sizeof(".release"))
/* Of the one switch of a key, for which a rocker's middle stands in. */
#define MAIN_TRIGGER(on) (&(const struct trigger){ .occasion = (on), .switch_name = "main" })
#define STATE_TRIGGER(on) (&(const struct trigger){ .occasion = (on) })

static inline bool occasion_has_switch(enum occasion occasion)
{
	return occasion <= ON_FINALLY;
}

/* "press", "hold", "release", "repeat", "end", SWITCH, SWITCH.ENDING or .ENDING, in any case. */
int trigger_parse(const char *text, struct trigger *ret, struct error *error);
/* The shortest of those. Returns @ret. */
const char *trigger_format(const struct trigger *trigger, char ret[TRIGGER_TEXT_SIZE]);
/* What comes between "on" or "run" and that text, in a deck: "-" or nothing. */
const char *trigger_joint(const char *text);
bool trigger_equal(const struct trigger *a, const struct trigger *b);

/* How well a rule's trigger suits what has happened: 0 for not at all. Only the best acts, so a
 * line for the switch itself takes the place of one for the main switch, or for any. */
int trigger_fit(const struct trigger *trigger, const struct trigger *happened);
/* The oldest format of stores that can hold a move on it. */
int trigger_store_format(const struct trigger *trigger);
