/* SPDX-License-Identifier: MIT */
#include "mqtt/retained.h"

void retained_set(struct broker *broker, struct json_object *held, const char *topic,
		  const char *payload)
{
	struct json_object *before = json_member(held, topic);

	if (before && strcmp(json_as_text(before), payload) == 0)
		return;
	broker_publish(broker, topic, payload, true);
	json_set_text(held, topic, payload);
}

/* json-c's loop allows the current member to be deleted or replaced. */
static void clear_unwanted(struct broker *broker, struct json_object *held,
			   struct json_object *wanted)
{
	json_object_object_foreach(held, topic, payload) {
		(void)payload;
		if (json_member(wanted, topic))
			continue;
		broker_publish(broker, topic, "", true);
		json_object_object_del(held, topic);
	}
}

void retained_settle(struct broker *broker, struct json_object *held, struct json_object *wanted)
{
	clear_unwanted(broker, held, wanted);
	json_object_object_foreach(wanted, topic, payload)
		retained_set(broker, held, topic, json_as_text(payload));
}

void retained_suspect(struct json_object *held, struct json_object *set)
{
	json_object_object_foreach(set, topic, payload) {
		(void)payload;
		if (!json_member(held, topic))
			json_set_text(held, topic, NULL);
	}
}

void retained_doubt(struct json_object *held, const char *start)
{
	json_object_object_foreach(held, topic, payload)
		if (payload && strncmp(topic, start, strlen(start)) == 0)
			json_set_text(held, topic, NULL);
}
