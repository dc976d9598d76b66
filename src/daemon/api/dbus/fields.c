/* SPDX-License-Identifier: MIT */
/* An event's fields as a dictionary. */
#include "api/dbus/server.h"
#include "base/unicode.h"

DEFINE_AUTO(sd_bus_message *, sd_bus_message_unref)

static int append_field(sd_bus_message *signal, const struct event_field *field)
{
	AUTO_BUFFER struct buffer copy = { 0 };

	if (field->type == FIELD_NUMBER)
		return sd_bus_message_append(signal, "{sv}", field->name, "u", field->number);
	if (field->type == FIELD_FLAG)
		return sd_bus_message_append(signal, "{sv}", field->name, "b", field->number);
	return sd_bus_message_append(signal, "{sv}", field->name, "s",
				     utf8_for_dbus(field->text, &copy));
}

/* After the signal's other arguments. */
static void send_with_fields(sd_bus_message *signal, const struct event *event, size_t first)
{
	struct event_fields fields;
	int r = sd_bus_message_open_container(signal, 'a', "{sv}");

	event_fields(event, NULL, &fields);
	for (size_t i = first; r >= 0 && i < fields.count; i++)
		r = append_field(signal, &fields.items[i]);
	if (r >= 0 && sd_bus_message_close_container(signal) >= 0 &&
	    sd_bus_message_append(signal, "t", event->time_us) >= 0)
		sd_bus_send(NULL, signal, NULL);
}

void emit_switch_event(sd_bus *bus, const char *path, const struct event *event)
{
	/* The panel is the signal's object, and the switch has an argument of its own. */
	const size_t first = 2;
	AUTO(sd_bus_message_unref) sd_bus_message *signal = NULL;

	if (sd_bus_message_new_signal(bus, &signal, path, DBUS_PANEL_INTERFACE, "SwitchEvent") >=
		    0 &&
	    sd_bus_message_append(signal, "ss", event_name(event), event_switch_name(event)) >= 0)
		send_with_fields(signal, event, first);
}

void emit_event(sd_bus *bus, const struct event *event)
{
	AUTO(sd_bus_message_unref) sd_bus_message *signal = NULL;

	if (sd_bus_message_new_signal(bus, &signal, DBUS_ROOT, DBUS_MANAGER_INTERFACE, "Event") >=
		    0 &&
	    sd_bus_message_append(signal, "s", event_name(event)) >= 0)
		send_with_fields(signal, event, 0);
}
