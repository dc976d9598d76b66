/* SPDX-License-Identifier: MIT */
#pragma once

#include "deck/chord.h"
#include "states/chart.h"

/* The part of a deck that the daemon never sees, and that "oledctl run" carries out. */

enum feed_source {
	FEED_NONE,
	FEED_FILE,
	FEED_COMMAND,
	FEED_SYSTEM,
};

enum system_figure {
	SYSTEM_CPU,
	SYSTEM_MEMORY,
	SYSTEM_TEMPERATURE,
	SYSTEM_ADDRESS,
};

struct script_feed {
	char name[VALUE_NAME_SIZE];
	unsigned line;
	enum feed_source source;
	char *text; /* the path or the command */
	enum system_figure figure;
	uint64_t every_us; /* 0 for a command that keeps running */
	bool has_scale;
	double scale;
};

struct script_action {
	char state[CHART_NAME_SIZE];
	char cue[SWITCH_NAME_SIZE]; /* what it follows: a trigger's name, "release" or "repeat" */
	unsigned line;
	char *command; /* NULL if it types the chord */
	struct chord chord;
	/* Its state has something for a hold, so a press counts only once it proves short. */
	bool awaits_release;
};

struct script {
	char *path;
	char *folder; /* empty, or ending in a slash */
	char digest[sizeof(((struct chart *)0)->digest)];
	struct script_feed *feeds; /* one for each of the chart's values */
	size_t feed_count;
	struct script_action *actions;
	size_t action_count;
};

void script_free(struct script *script);
DEFINE_AUTO(struct script *, script_free)

/* Whether it has an action, or a value with a source. */
bool script_has_work(const struct script *script);
