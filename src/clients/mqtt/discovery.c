/* SPDX-License-Identifier: MIT */
#include "mqtt/discovery.h"

#include <stdio.h>

#include "mqtt/gesture.h"

#define BRIGHTNESS_SCALE 15
/* Home Assistant refuses a number with a finer one. */
#define STEP_MIN 0.001

struct entity {
	const struct naming *naming;
	const char *name; /* of its panel or its value */
	struct json_object *panel;
	struct json_object *value; /* as the deck declares it */
	const char *switch_name;   /* of a button */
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
	add_text(entity->config, name, panel_topic(entity->naming, entity->name, leaf).text);
}

static void add_events(const struct entity *entity, const char *const *names, const char *topic)
{
	struct json_object *types =
		add_child(entity->config, "event_types", json_object_new_array());

	for (; *names; names++)
		add_text(types, NULL, *names);
	add_text(entity->config, "device_class", "button");
	add_text(entity->config, "state_topic", topic);
}

static void describe_event(const struct entity *entity)
{
	add_events(entity, gesture_kinds, panel_topic(entity->naming, entity->name, "event").text);
}

static void describe_button(const struct entity *entity)
{
	add_events(entity, button_event_types,
		   button_topic(entity->naming, entity->name, entity->switch_name).text);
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

static void add_declared(const struct entity *entity, const char *name, const char *member)
{
	struct json_object *declared = json_member(entity->value, member);

	if (declared)
		add_child(entity->config, name, json_object_get(declared));
}

static void describe_value(const struct entity *entity)
{
	struct topic topic = value_topic(entity->naming, entity->name);
	char command[sizeof(topic.text) + sizeof("/set")];

	snprintf(command, sizeof(command), "%s/set", topic.text);
	add_text(entity->config, "state_topic", topic.text);
	add_text(entity->config, "command_topic", command);
	/* An unset value is an empty message, and this word makes the entity's state unknown. */
	add_text(entity->config, "value_template", "{{ value or 'None' }}");
}

static void describe_number(const struct entity *entity)
{
	describe_value(entity);
	add_declared(entity, "min", "min");
	add_declared(entity, "max", "max");
	add_declared(entity, "unit_of_measurement", "unit");
	if (json_member(entity->value, "step") && json_number(entity->value, "step") < STEP_MIN)
		json_set_number(entity->config, "step", STEP_MIN);
	else
		add_declared(entity, "step", "step");
}

static void describe_select(const struct entity *entity)
{
	describe_value(entity);
	add_declared(entity, "options", "choices");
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
	if (entity->panel)
		add_text(add_child(topics, NULL, json_object_new_object()), "topic",
			 panel_topic(naming, entity->name, "availability").text);
	add_text(config, "availability_mode", "all");
}

static void announce(struct entity entity, const char *component, const char *title,
		     void (*describe)(const struct entity *entity), struct json_object *set)
{
	AUTO(json_object_put) struct json_object *config = json_object_new_object();
	const char *prefix = entity.naming->discovery_prefix, *node = entity.naming->node;
	const char *subject = entity.name;
	char name[TOPIC_SIZE], id[TOPIC_SIZE], topic[TOPIC_SIZE];

	if (!config)
		return;
	snprintf(name, sizeof(name), "%s%s%s", subject, *title ? " " : "", title);
	/* A slash parts the two names, as either may hold an underscore. */
	if (entity.switch_name) {
		snprintf(id, sizeof(id), "%s_%s/%s", node, subject, entity.switch_name);
		snprintf(topic, sizeof(topic), "%s/%s/%s/config", prefix, component, id);
	} else {
		snprintf(id, sizeof(id), "%s_%s_%s", node, subject, component);
		snprintf(topic, sizeof(topic), "%s/%s/%s/%s/config", prefix, component, node,
			 subject);
	}
	add_text(config, "name", name);
	add_text(config, "unique_id", id);
	entity.config = config;
	describe(&entity);
	describe_board(&entity);
	json_set_text(set, topic, json_compact(config));
}

void discovery_add_panel(const struct naming *naming, struct json_object *panel,
			 struct json_object *set)
{
	struct entity entity = { .naming = naming,
				 .panel = panel,
				 .name = json_text(panel, "name") };
	struct json_object *switches = json_member(panel, "switches");

	if (json_length(switches) > 0)
		announce(entity, "event", "switch", describe_event, set);
	announce(entity, "light", "light", describe_light, set);
	announce(entity, "text", "label", describe_text, set);
	for (size_t i = 0; naming->announces_buttons && i < json_length(switches); i++) {
		entity.switch_name = json_as_text(json_item(switches, i));
		if (is_panel_name(entity.switch_name))
			announce(entity, "event", entity.switch_name, describe_button, set);
	}
}

void discovery_add_value(const struct naming *naming, const char *name, struct json_object *value,
			 struct json_object *set)
{
	struct entity entity = { .naming = naming, .name = name, .value = value };

	if (!json_flag(value, "settable"))
		return;
	if (json_length(json_member(value, "choices")) > 0)
		announce(entity, "select", "", describe_select, set);
	else if (json_member(value, "min") && json_member(value, "max") &&
		 json_number(value, "min") < json_number(value, "max"))
		announce(entity, "number", "", describe_number, set);
}

struct topic discovery_birth_topic(const struct naming *naming)
{
	struct topic topic;

	snprintf(topic.text, sizeof(topic.text), "%s/status", naming->discovery_prefix);
	return topic;
}
