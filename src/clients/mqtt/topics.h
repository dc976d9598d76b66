/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"
#include "base/json-value.h"

#define PREFIX_LENGTH_MAX 128
#define PANEL_NAME_LENGTH_MAX 64
#define TOPIC_SIZE 512

/* How one board is known on the broker. */
struct naming {
	const char *prefix;
	const char *discovery_prefix; /* NULL for no discovery */
	bool announces_buttons;
	char node[PREFIX_LENGTH_MAX + 16]; /* unique to the prefix; only A-Z, a-z, 0-9, '_', '-' */
};

struct topic {
	char text[TOPIC_SIZE];
};

/* Checks both prefixes. They must outlive @ret. */
int naming_init(const char *prefix, const char *discovery_prefix, struct naming *ret,
		struct error *error);

/* PREFIX/LEAF, PREFIX/PANEL/LEAF, PREFIX/PANEL/SWITCH/button, and PREFIX/value/NAME. */
struct topic board_topic(const struct naming *naming, const char *leaf);
struct topic panel_topic(const struct naming *naming, const char *panel, const char *leaf);
struct topic button_topic(const struct naming *naming, const char *panel, const char *switch_name);
struct topic value_topic(const struct naming *naming, const char *name);

/* Whether @name could be a panel's, a switch's or a value's, and so is safe in a topic. */
bool is_panel_name(const char *name);

static inline const char *json_compact(struct json_object *object)
{
	const char *text = json_object_to_json_string_ext(
		object, JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE);

	return text ? text : "";
}

/* Adds what is retained for a panel to @set (see retained.h). @panel is a member of the daemon's
 * status, or for the topics alone, the payload of its "info". */
void topics_add_panel(const struct naming *naming, struct json_object *panel,
		      struct json_object *set);
/* The same for the deck. @declared and @values are from the reply to "values", and may be NULL. */
void topics_add_deck(const struct naming *naming, const char *page, struct json_object *declared,
		     struct json_object *values, struct json_object *set);
