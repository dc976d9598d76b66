/* SPDX-License-Identifier: MIT */
#include "mqtt/discovery.h"

#include <stdio.h>

#define BRIGHTNESS_SCALE 15

struct entity {
	const struct naming *naming;
	struct json_object *panel;
	const char *panel_name;
	struct json_object *config;
};

/* The parent owns what these return, which is NULL when out of memory. */
static struct json_object *add_child(struct json_object *parent, const char *name,
				     struct json_object *child)
{
	if (parent && (name ? json_object_object_add(parent, name, child)
			    : json_object_array_add(parent, child)) == 0)
		return child;
	json_object_put(child);
	return NULL;
}

static void add_text(struct json_object *parent, const char *name, const char *text)
{
	add_child(parent, name, json_object_new_string(text));
}

static void add_topic(const struct entity *entity, const char *name, const char *leaf)
{
	add_text(entity->config, name, panel_topic(entity->naming, entity->panel_name, leaf).text);
}

static void describe_event(const struct entity *entity)
{
	struct json_object *types =
		add_child(entity->config, "event_types", json_object_new_array());

	for (const char *const *kind = gesture_kinds; *kind; kind++)
		add_text(types, NULL, *kind);
	add_text(entity->config, "device_class", "button");
	add_topic(entity, "state_topic", "event");
}

static void describe_light(const struct entity *entity)
{
	struct json_object *config = entity->config;

	add_topic(entity, "command_topic", "power/set");
	add_topic(entity, "state_topic", "power");
	add_text(config, "payload_on", "on");
	add_text(config, "payload_off", "off");
	add_text(config, "state_value_template", "{{ 'on' if value in ['on', 'dim'] else 'off' }}");

	add_topic(entity, "brightness_command_topic", "brightness/set");
	add_topic(entity, "brightness_state_topic", "brightness");
	json_set_int(config, "brightness_scale", BRIGHTNESS_SCALE);
	/* Level 0 is still lit, but to Home Assistant no light is on at 0. */
	add_text(config, "brightness_value_template", "{{ [value | int(1), 1] | max }}");

	if (strcmp(json_text(entity->panel, "format"), "color") != 0)
		return;
	add_topic(entity, "rgb_command_topic", "fill/set");
	add_text(config, "rgb_command_template",
		 "#{{ '%02x%02x%02x' | format(red, green, blue) }}");
}

static void describe_text(const struct entity *entity)
{
	add_topic(entity, "command_topic", "text/set");
}

static void describe_board(const struct entity *entity)
{
	const struct naming *naming = entity->naming;
	struct json_object *config = entity->config;
	struct json_object *device = add_child(config, "device", json_object_new_object());
	struct json_object *origin = add_child(config, "origin", json_object_new_object());
	struct json_object *topics = add_child(config, "availability", json_object_new_array());

	add_text(add_child(device, "identifiers", json_object_new_array()), NULL, naming->node);
	add_text(device, "name", naming->prefix);
	add_text(device, "model", "oledd");
	add_text(device, "sw_version", OLEDD_VERSION);
	add_text(origin, "name", "oledd-mqtt");
	add_text(origin, "sw_version", OLEDD_VERSION);

	add_text(add_child(topics, NULL, json_object_new_object()), "topic",
		 board_topic(naming, "status").text);
	add_text(add_child(topics, NULL, json_object_new_object()), "topic",
		 panel_topic(naming, entity->panel_name, "availability").text);
	add_text(config, "availability_mode", "all");
}

void discovery_add_panel(const struct naming *naming, struct json_object *panel,
			 struct json_object *set)
{
	static const struct {
		const char *component;
		const char *title;
		void (*describe)(const struct entity *entity);
		bool needs_switch;
	} kinds[] = {
		{ "event", "switch", describe_event, true },
		{ "light", "light", describe_light },
		{ "text", "label", describe_text },
	};
	const char *name = json_text(panel, "name");

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		AUTO(json_object_put) struct json_object *config = json_object_new_object();
		const struct entity entity = { naming, panel, name, config };
		char text[TOPIC_SIZE];

		if (!config ||
		    (kinds[i].needs_switch && json_length(json_member(panel, "switches")) == 0))
			continue;
		snprintf(text, sizeof(text), "%s %s", name, kinds[i].title);
		add_text(config, "name", text);
		snprintf(text, sizeof(text), "%s_%s_%s", naming->node, name, kinds[i].component);
		add_text(config, "unique_id", text);
		kinds[i].describe(&entity);
		describe_board(&entity);
		snprintf(text, sizeof(text), "%s/%s/%s/%s/config", naming->discovery_prefix,
			 kinds[i].component, naming->node, name);
		json_set_text(set, text, json_compact(config));
	}
}

struct topic discovery_birth_topic(const struct naming *naming)
{
	struct topic topic;

	snprintf(topic.text, sizeof(topic.text), "%s/status", naming->discovery_prefix);
	return topic;
}
