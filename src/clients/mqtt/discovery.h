/* SPDX-License-Identifier: MIT */
#pragma once

#include "mqtt/topics.h"

/* Home Assistant's discovery: the board is one device, with entities for its panels and values. */

/* As topics_add_panel(). */
void discovery_add_panel(const struct naming *naming, struct json_object *panel,
			 struct json_object *set);

/* @value is a member of "declared" in the reply to "values". */
void discovery_add_value(const struct naming *naming, const char *name, struct json_object *value,
			 struct json_object *set);

/* Where Home Assistant says "online" when it has started. */
struct topic discovery_birth_topic(const struct naming *naming);
