/* SPDX-License-Identifier: MIT */
#pragma once

#include "bridge/upstream.h"

/* The daemon's events that are published; ends with NULL. */
extern const char *const gesture_kinds[];
/* Those of Home Assistant's standard button events that a switch has; ends with NULL. */
extern const char *const button_event_types[];

/* Its kind as "event_type", and its fields. NULL when out of memory. */
struct json_object *gesture_describe(const struct oledd_event *event);

/* The button event that a gesture is, or NULL. It must see every gesture of the switch, which it
 * remembers under @name in the object @buttons. */
const char *gesture_follow_button(struct json_object *buttons, const char *name,
				  const struct oledd_event *event);
