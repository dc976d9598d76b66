/* SPDX-License-Identifier: MIT */
#pragma once

#include "broker/settings.h"
#include "deck/keymap.h"
#include "states/chart.h"

/* The part of a deck that the daemon never sees, and that "oledctl run" carries out. */

enum feed_source {
	FEED_NONE,
	FEED_FILE,
	FEED_COMMAND,
	FEED_SYSTEM,
	FEED_MQTT,
};

enum system_figure {
	SYSTEM_CPU,
	SYSTEM_MEMORY,
	SYSTEM_TEMPERATURE,
	SYSTEM_ADDRESS,
	SYSTEM_HOSTNAME,
	SYSTEM_UPTIME,
	SYSTEM_LOAD,
	SYSTEM_DISK,
	SYSTEM_DOWNLOAD,
	SYSTEM_UPLOAD,
};

struct script_feed {
	char name[VALUE_NAME_SIZE];
	unsigned line;
	enum feed_source source;
	char *text; /* the path of the file or the disk, the command, or the topic */
	enum system_figure figure;
	uint64_t every_us; /* 0 for a command that keeps running */
	bool has_scale;
	double scale;
};

enum action_kind {
	ACTION_COMMAND,
	ACTION_KEYS,
	ACTION_TEXT,
	ACTION_MESSAGE,
};

struct script_action {
	char state[CHART_NAME_SIZE];
	struct trigger trigger;
	unsigned line;
	enum action_kind kind;
	char *command;
	char *text; /* of any other kind, as it was written */
	struct chords chords;
	char *topic;
	bool is_json; /* the text, which is then the payload */
};

struct script {
	unsigned references;
	char *path;
	char *folder; /* empty, or ending in a slash */
	struct chart *chart;
	struct script_feed *feeds; /* one for each of the chart's values */
	size_t feed_count;
	struct script_action *actions;
	size_t action_count;
	struct broker_settings broker; /* with no address if the deck has no use for one */
	struct keymap *keymap;	       /* NULL if nothing is typed, or the library is missing */
};

void script_action_clear(struct script_action *action);
bool script_action_types(const struct script_action *action);

/* Returns NULL when out of memory. */
struct script *script_new(void);
/* Both take NULL. Not for two threads at once. */
struct script *script_ref(struct script *script);
void script_unref(struct script *script);

/* Appends the payload of the request "deck serve", which names no command. */
void script_format_cues(const struct script *script, struct buffer *out);

/* Whether it has an action, or a value with a source. */
bool script_has_work(const struct script *script);
