/* SPDX-License-Identifier: MIT */
#include "states/trigger.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/parse.h"

static const char *const endings[] = { "press", "hold",	 "release", "repeat", "finally", "end",
				       "enter", "leave", "timeout", "change", NULL };

/* Only these can stand alone: the other words may be names of switches. */
static bool needs_no_dot(enum occasion occasion)
{
	return occasion < ON_FINALLY || occasion == ON_END;
}

/* The switch that is meant where none is named. */
static const char *usual_switch(enum occasion occasion)
{
	return occasion_has_switch(occasion) && occasion != ON_REPEAT ? "main" : "";
}

int trigger_parse(const char *text, struct trigger *ret, struct error *error)
{
	const char *ending = strchr(text, '.');
	char name[FOLDED_WORD_SIZE];
	int occasion = ON_PRESS;

	snprintf(name, sizeof(name), "%.*s", (int)strcspn(text, "."), text);
	for (char *letter = name; *letter; letter++)
		*letter = (char)tolower((unsigned char)*letter);
	if (ending && parse_choice(ending + 1, endings, &occasion, NULL) < 0)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" is not .hold, .release, .repeat, .finally, .enter or "
				 ".leave",
				 ending);
	if (!ending && parse_choice(name, endings, &occasion, NULL) == 0 && !needs_no_dot(occasion))
		occasion = ON_PRESS;
	else if (strcmp(name, ending ? "press" : endings[occasion]) == 0)
		*name = '\0';
	if (*name && !occasion_has_switch(occasion))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s is about the state, so it takes no switch", ending);
	if ((*name || !*text) && switch_check_name(name, error) < 0)
		return -EINVAL;
	*ret = (struct trigger){ .occasion = occasion };
	snprintf(ret->switch_name, SWITCH_NAME_SIZE, "%s", *name ? name : usual_switch(occasion));
	return 0;
}

const char *trigger_format(const struct trigger *trigger, char ret[TRIGGER_TEXT_SIZE])
{
	enum occasion occasion = trigger->occasion;
	const char *ending = occasion == ON_VALUE ? "when" : endings[occasion];

	if (strcmp(trigger->switch_name, usual_switch(occasion)) == 0)
		snprintf(ret, TRIGGER_TEXT_SIZE, "%s%s", needs_no_dot(occasion) ? "" : ".", ending);
	else if (occasion == ON_PRESS)
		snprintf(ret, TRIGGER_TEXT_SIZE, "%s", trigger->switch_name);
	else
		snprintf(ret, TRIGGER_TEXT_SIZE, "%s.%s", trigger->switch_name, ending);
	return ret;
}

const char *trigger_joint(const char *text)
{
	return *text == '.' ? "" : "-";
}

bool trigger_equal(const struct trigger *a, const struct trigger *b)
{
	return a->occasion == b->occasion && strcmp(a->switch_name, b->switch_name) == 0;
}

int trigger_fit(const struct trigger *trigger, const struct trigger *happened)
{
	if (trigger->occasion != happened->occasion)
		return 0;
	if (strcmp(trigger->switch_name, happened->switch_name) == 0)
		return 3;
	if (strcmp(trigger->switch_name, "main") == 0 && switch_is_main(happened->switch_name))
		return 2;
	return !*trigger->switch_name;
}

int trigger_store_format(const struct trigger *trigger)
{
	if (trigger->occasion == ON_VALUE)
		return 2;
	if (trigger->occasion == ON_PRESS || trigger->occasion == ON_END ||
	    trigger_equal(trigger, MAIN_TRIGGER(ON_HOLD)))
		return 1;
	return 3;
}
