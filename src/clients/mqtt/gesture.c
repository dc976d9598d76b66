/* SPDX-License-Identifier: MIT */
#include "mqtt/gesture.h"

#include "base/parse.h"

enum button_event {
	PRESS_START,
	PRESS_END,
	LONG_PRESS_START,
	LONG_PRESS_END,
};

const char *const gesture_kinds[] = { "press", "release", "hold", "repeat", NULL };

const char *const button_event_types[] = {
	[PRESS_START] = "press_start",
	[PRESS_END] = "press_end",
	[LONG_PRESS_START] = "long_press_start",
	[LONG_PRESS_END] = "long_press_end",
	NULL,
};

/* By the field's name and not by its look, since a state may be called "7" or "yes". */
static void add_field(struct json_object *message, const char *name, const char *value)
{
	static const char *const numbers[] = { "layer", "time", NULL };
	static const char *const flags[] = { "cancelled", "paused", NULL };
	int index;

	if (parse_choice(name, numbers, &index, NULL) == 0)
		json_set_int(message, name, strtoll(value, NULL, 10));
	else if (parse_choice(name, flags, &index, NULL) == 0)
		json_set_flag(message, name, strcmp(value, "yes") == 0);
	else
		json_set_text(message, name, value);
}

struct json_object *gesture_describe(const struct oledd_event *event)
{
	struct json_object *message = json_object_new_object();
	const char *name;

	json_set_text(message, "event_type", oledd_event_kind(event));
	/* "seq" counts the lines of our own connection, and says nothing of the event. */
	for (size_t i = 0; (name = oledd_event_field_name(event, i)); i++)
		if (strcmp(name, "seq") != 0)
			add_field(message, name, event_text(event, name));
	return message;
}

const char *gesture_follow_button(struct json_object *buttons, const char *name,
				  const struct oledd_event *event)
{
	const char *kind = oledd_event_kind(event);
	bool is_hold = strcmp(kind, "hold") == 0, was_down, was_long;

	if (is_hold || strcmp(kind, "press") == 0) {
		json_set_flag(buttons, name, is_hold);
		return button_event_types[is_hold ? LONG_PRESS_START : PRESS_START];
	}
	if (strcmp(kind, "release") != 0)
		return NULL;
	was_down = json_member(buttons, name);
	was_long = json_flag(buttons, name);
	json_object_object_del(buttons, name);
	if (was_long)
		return button_event_types[LONG_PRESS_END];
	/* To Home Assistant this is a click, which a fault must not make. */
	return was_down && !oledd_event_field(event, "cancelled") ? button_event_types[PRESS_END]
								  : NULL;
}
