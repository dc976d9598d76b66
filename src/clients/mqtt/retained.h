/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/json-value.h"
#include "broker/broker.h"

/* Makes the broker's retained messages what they should be. A set of them is a JSON object from
 * topic to payload; in @held, what the broker is believed to have, null is an unknown payload. */

/* Publishes unless the broker has just that. */
void retained_set(struct broker *broker, struct json_object *held, const char *topic,
		  const char *payload);
/* Publishes what differs from @wanted, and clears what is not in it. */
void retained_settle(struct broker *broker, struct json_object *held, struct json_object *wanted);
/* Notes that the broker may hold something at each of the topics of @set. */
void retained_suspect(struct json_object *held, struct json_object *set);
/* Makes the next retained_settle() publish the topics that start with @start again. */
void retained_doubt(struct json_object *held, const char *start);
