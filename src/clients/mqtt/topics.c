/* SPDX-License-Identifier: MIT */
#include "mqtt/topics.h"

#include <mosquitto.h>
#include <stdio.h>
#include <zlib.h>

#include "mqtt/discovery.h"

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

static int check_prefix(const char *prefix, struct error *error)
{
	size_t length = strlen(prefix);

	if (length == 0 || length > PREFIX_LENGTH_MAX || strpbrk(prefix, "+#") || *prefix == '$' ||
	    prefix[length - 1] == '/' ||
	    mosquitto_validate_utf8(prefix, (int)length) != MOSQ_ERR_SUCCESS)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" is no prefix: use 1 to %d bytes of UTF-8, without '+', "
				 "'#', a first '$' or a last '/'",
				 prefix, PREFIX_LENGTH_MAX);
	return 0;
}

int naming_init(const char *prefix, const char *discovery_prefix, struct naming *ret,
		struct error *error)
{
	int r = check_prefix(prefix, error);

	if (r >= 0 && discovery_prefix)
		r = check_prefix(discovery_prefix, error);
	if (r < 0)
		return r;
	*ret = (struct naming){ .prefix = prefix, .discovery_prefix = discovery_prefix };
	/* The checksum keeps "a/b" and "a_b" apart. */
	snprintf(ret->node, sizeof(ret->node), "%s_%08lx", prefix,
		 crc32(0, (const Bytef *)prefix, strlen(prefix)));
	for (char *letter = ret->node; *letter; letter++)
		if (!strchr(NAME_CHARACTERS, *letter))
			*letter = '_';
	return 0;
}

struct topic board_topic(const struct naming *naming, const char *leaf)
{
	struct topic topic;

	snprintf(topic.text, sizeof(topic.text), "%s/%s", naming->prefix, leaf);
	return topic;
}

struct topic panel_topic(const struct naming *naming, const char *panel, const char *leaf)
{
	struct topic topic;

	snprintf(topic.text, sizeof(topic.text), "%s/%s/%s", naming->prefix, panel, leaf);
	return topic;
}

struct topic button_topic(const struct naming *naming, const char *panel, const char *switch_name)
{
	struct topic topic;

	snprintf(topic.text, sizeof(topic.text), "%s/%s/%s/button", naming->prefix, panel,
		 switch_name);
	return topic;
}

struct topic value_topic(const struct naming *naming, const char *name)
{
	return panel_topic(naming, "value", name);
}

bool is_panel_name(const char *name)
{
	size_t length = strspn(name, NAME_CHARACTERS);

	return length > 0 && length <= PANEL_NAME_LENGTH_MAX && !name[length];
}

void topics_add_panel(const struct naming *naming, struct json_object *panel,
		      struct json_object *set)
{
	static const char *const values[] = { "brightness", "power", "state" };
	static const char *const facts[] = { "name",   "model",	       "width",	   "height",
					     "format", "pixel_aspect", "switches", "reason" };
	AUTO(json_object_put) struct json_object *info = json_object_new_object();
	const char *name = json_text(panel, "name");

	if (!info || !is_panel_name(name))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(facts); i++)
		json_object_object_add(info, facts[i],
				       json_object_get(json_member(panel, facts[i])));
	json_set_text(set, panel_topic(naming, name, "info").text, json_compact(info));
	for (size_t i = 0; i < ARRAY_SIZE(values); i++)
		json_set_text(set, panel_topic(naming, name, values[i]).text,
			      json_text(panel, values[i]));
	json_set_text(set, panel_topic(naming, name, "availability").text,
		      json_flag(panel, "online") ? "online" : "offline");
	if (naming->discovery_prefix)
		discovery_add_panel(naming, panel, set);
}

void topics_add_deck(const struct naming *naming, const char *page, struct json_object *declared,
		     struct json_object *values, struct json_object *set)
{
	AUTO(json_object_put) struct json_object *info = json_object_new_object();
	bool has_values = json_object_is_type(declared, json_type_object) &&
			  json_object_object_length(declared) > 0;

	if (!info || (!*page && !has_values))
		return;
	json_set(info, "values", has_values ? json_object_get(declared) : json_object_new_object());
	json_set_text(set, board_topic(naming, "deck").text, json_compact(info));
	json_set_text(set, board_topic(naming, "page").text, page);
	if (!has_values)
		return;
	json_object_object_foreach(declared, name, value) {
		if (!is_panel_name(name))
			continue;
		json_set_text(set, value_topic(naming, name).text, json_text(values, name));
		if (naming->discovery_prefix)
			discovery_add_value(naming, name, value, set);
	}
}
