/* SPDX-License-Identifier: MIT */
/* The objects /org/oledd/panel/NAME. */
#include <ctype.h>
#include <stdio.h>

#include "api/dbus/call.h"
#include "api/dbus/peer.h"
#include "service/lookup.h"

/* clang-format off */
#define METHODS(METHOD) \
	METHOD("ShowImage", "show", "aya{sv}", "png\0options\0", "", "") \
	METHOD("ShowImageFd", "show", "ha{sv}", "png\0options\0", "", "") \
	METHOD("ShowFrame", "frame", "aya{sv}", "rgb\0options\0", "", "") \
	METHOD("ShowText", "text", "sa{sv}", "words\0options\0", "", "") \
	METHOD("Fill", "fill", "s", "color\0", "", "") \
	METHOD("Play", "play", "aaya{sv}", "pngs\0options\0", "", "") \
	METHOD("PlayFd", "play", "ha{sv}", "pngs\0options\0", "", "") \
	METHOD("Identify", "identify", "a{sv}", "options\0", "", "") \
	METHOD("Clear", "clear", "a{sv}", "options\0", "", "") \
	METHOD("Draw", "draw", "saia{sv}", "shape\0numbers\0options\0", "", "") \
	METHOD("Scroll", "scroll", "sa{sv}", "direction\0options\0", "", "") \
	METHOD("Goto", "goto", "s", "state\0", "", "") \
	METHOD("Press", "press", "sa{sv}", "switch\0options\0", "", "") \
	METHOD("Release", "release", "s", "switch\0", "", "") \
	METHOD("Sync", "sync", "", "", "", "") \
	METHOD("Snapshot", "snapshot", "", "", "ay", "png\0") \
	METHOD("Life", "life", "", "", "s", "json\0") \
	METHOD("LifeMap", "life map", "", "", "ay", "png\0") \
	METHOD("LifeReset", "life reset", "", "", "", "") \
	METHOD("Simulate", "simulate", "as", "words\0", "", "")
/* clang-format on */

/* A handler's own userdata is the panel; the slot's is the server. */
static struct dbus_server *current_server(sd_bus *bus)
{
	return sd_bus_slot_get_userdata(sd_bus_get_current_slot(bus));
}

static int on_method(sd_bus_message *call, void *userdata, sd_bus_error *ret_error)
{
	static const struct method methods[] = { METHODS(AS_METHOD) };
	const struct panel *panel = userdata;

	return call_submit(current_server(sd_bus_message_get_bus(call)), methods, panel->name, call,
			   ret_error);
}

static const char *text_property(const struct panel *panel, const char *name)
{
	const char *const pairs[][2] = {
		{ "Name", panel->name },
		{ "Model", panel->part->model },
		{ "Format", pixel_format_names[panel->geometry.format] },
		{ "State", panel->state },
		{ "Reason", panel->status.reason },
		{ "Idle", idle_stage_names[panel->status.idle] },
		{ "Power", power_names[panel->status.power] },
		{ "Mode", display_mode_names[panel->status.mode] },
	};

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
		if (strcmp(pairs[i][0], name) == 0)
			return pairs[i][1];
	return NULL;
}

static int append_switches(sd_bus_message *reply, const struct switch_set *set)
{
	const char *names[SWITCH_COUNT + 1] = { 0 };
	size_t count = 0;

	for (int id = 0; id < SWITCH_COUNT; id++)
		if (switch_set_has(set, id))
			names[count++] = switch_set_name(set, id);
	return sd_bus_message_append_strv(reply, (char **)names);
}

static int append_layers(sd_bus_message *reply, unsigned layers)
{
	uint32_t numbers[LAYER_COUNT];
	size_t count = 0;

	for (uint32_t layer = 0; layer < LAYER_COUNT; layer++)
		if (layers & 1u << layer)
			numbers[count++] = layer;
	return sd_bus_message_append_array(reply, 'u', numbers, count * sizeof(numbers[0]));
}

static int get_property(UNUSED sd_bus *bus, UNUSED const char *path, UNUSED const char *interface,
			const char *name, sd_bus_message *reply, void *userdata,
			UNUSED sd_bus_error *ret_error)
{
	const struct panel *panel = userdata;
	const char *text = text_property(panel, name);

	if (text)
		return sd_bus_message_append(reply, "s", text);
	if (strcmp(name, "Width") == 0)
		return sd_bus_message_append(reply, "u", panel->geometry.width);
	if (strcmp(name, "Height") == 0)
		return sd_bus_message_append(reply, "u", panel->geometry.height);
	if (strcmp(name, "PixelAspect") == 0)
		return sd_bus_message_append(reply, "d", panel->geometry.pixel_aspect);
	if (strcmp(name, "Online") == 0)
		return sd_bus_message_append(reply, "b", panel->status.online);
	if (strcmp(name, "Brightness") == 0)
		return sd_bus_message_append(reply, "y", panel->status.brightness);
	if (strcmp(name, "Colors") == 0)
		return sd_bus_message_append(reply, "u", panel_color_count(panel));
	if (strcmp(name, "Layers") == 0)
		return append_layers(reply, panel->status.layers);
	return append_switches(reply, &panel->switch_set);
}

/* sd-bus wants one, but panel_objects_filter() has taken every call that could come here. */
static int set_property(UNUSED sd_bus *bus, UNUSED const char *path, UNUSED const char *interface,
			UNUSED const char *name, UNUSED sd_bus_message *value,
			UNUSED void *userdata, UNUSED sd_bus_error *ret_error)
{
	return -EOPNOTSUPP;
}

#define FIXED(name, type) SD_BUS_PROPERTY(name, type, get_property, 0, SD_BUS_VTABLE_PROPERTY_CONST)
#define CHANGING(name, type) \
	SD_BUS_PROPERTY(name, type, get_property, 0, SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE)
#define WRITABLE(name, type)                                                \
	SD_BUS_WRITABLE_PROPERTY(name, type, get_property, set_property, 0, \
				 SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE | SD_BUS_VTABLE_UNPRIVILEGED)

/* clang-format off */
static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	FIXED("Name", "s"),
	FIXED("Model", "s"),
	FIXED("Width", "u"),
	FIXED("Height", "u"),
	FIXED("Format", "s"),
	FIXED("PixelAspect", "d"),
	FIXED("Switches", "as"),
	CHANGING("Online", "b"),
	CHANGING("Reason", "s"),
	CHANGING("State", "s"),
	CHANGING("Idle", "s"),
	CHANGING("Layers", "au"),
	WRITABLE("Brightness", "y"),
	WRITABLE("Power", "s"),
	WRITABLE("Mode", "s"),
	WRITABLE("Colors", "u"),
	METHODS(AS_VTABLE_ENTRY)
	SD_BUS_SIGNAL_WITH_NAMES("Pressed", "st", "switch\0usec\0", 0),
	SD_BUS_SIGNAL_WITH_NAMES("Released", "st", "switch\0usec\0", 0),
	SD_BUS_SIGNAL_WITH_NAMES("Held", "st", "switch\0usec\0", 0),
	SD_BUS_SIGNAL_WITH_NAMES("Repeated", "st", "switch\0usec\0", 0),
	SD_BUS_SIGNAL_WITH_NAMES("SwitchEvent", "ssa{sv}t", "kind\0switch\0fields\0usec\0", 0),
	SD_BUS_SIGNAL_WITH_NAMES("TimerExpired", "t", "usec\0", 0),
	SD_BUS_SIGNAL_WITH_NAMES("PictureChanged", "ut", "address\0usec\0", 0),
	SD_BUS_VTABLE_END,
};
/* clang-format on */

static int find_object(UNUSED sd_bus *bus, const char *path, UNUSED const char *interface,
		       void *userdata, void **ret_found, UNUSED sd_bus_error *ret_error)
{
	struct dbus_server *server = userdata;
	AUTO_FREE char *name = NULL;
	struct panel *panel;
	int r = sd_bus_path_decode(path, DBUS_PANELS, &name);

	if (r <= 0)
		return r;
	/* One path for each object: signals come from no other spelling. */
	if (lookup_panel(server->service, name, &panel, NULL) < 0 || strcmp(name, panel->name) != 0)
		return 0;
	*ret_found = panel;
	return 1;
}

static const sd_bus_vtable *find_writable(const char *name)
{
	for (const sd_bus_vtable *row = vtable; row->type != _SD_BUS_VTABLE_END; row++)
		if (row->type == _SD_BUS_VTABLE_WRITABLE_PROPERTY &&
		    strcmp(row->x.property.member, name) == 0)
			return row;
	return NULL;
}

/* Each is set by the request of its own name. What is wrong with a call is left for sd-bus to say.
 */
int panel_objects_filter(struct dbus_server *server, sd_bus_message *call, sd_bus_error *ret_error)
{
	const sd_bus_vtable *property;
	const char *interface, *name;
	char request[16];
	void *panel = NULL;

	if (!sd_bus_message_is_method_call(call, "org.freedesktop.DBus.Properties", "Set") ||
	    !sd_bus_message_has_signature(call, "ssv") ||
	    sd_bus_message_read(call, "ss", &interface, &name) < 0 ||
	    strcmp(interface, DBUS_PANEL_INTERFACE) != 0)
		return 0;
	property = find_writable(name);
	if (!property ||
	    find_object(NULL, sd_bus_message_get_path(call), NULL, server, &panel, NULL) <= 0 ||
	    sd_bus_message_enter_container(call, 'v', property->x.property.signature) <= 0)
		return 0;
	snprintf(request, sizeof(request), "%c%s", tolower((unsigned char)name[0]), name + 1);
	return call_submit_as(server, request, "", ((struct panel *)panel)->name, call, ret_error);
}

static int list_objects(UNUSED sd_bus *bus, UNUSED const char *prefix, void *userdata,
			char ***ret_paths, UNUSED sd_bus_error *ret_error)
{
	const struct service *service = ((struct dbus_server *)userdata)->service;
	char **paths = calloc(service->panel_count + 1, sizeof(*paths));
	size_t count = 0;

	if (!paths)
		return -ENOMEM;
	for (size_t i = 0; i < service->panel_count; i++)
		if (sd_bus_path_encode(DBUS_PANELS, service->panels[i]->name, &paths[count]) >= 0)
			count++;
	*ret_paths = paths;
	return 0;
}

int panel_objects_add(struct dbus_server *server)
{
	int r = sd_bus_add_fallback_vtable(server->bus, NULL, DBUS_PANELS, DBUS_PANEL_INTERFACE,
					   vtable, find_object, server);

	return r < 0 ? r
		     : sd_bus_add_node_enumerator(server->bus, NULL, DBUS_PANELS, list_objects,
						  server);
}

static void emit_status_changes(sd_bus *bus, const char *path, const struct panel_status *before,
				const struct panel_status *now)
{
	const struct {
		const char *name;
		bool changed;
	} properties[] = {
		{ "Online", now->online != before->online },
		{ "Reason", strcmp(now->reason, before->reason) != 0 },
		{ "Idle", now->idle != before->idle },
		{ "Layers", now->layers != before->layers },
		{ "Brightness", now->brightness != before->brightness },
		{ "Power", now->power != before->power },
		{ "Mode", now->mode != before->mode },
		{ "Colors", now->only_256_colors != before->only_256_colors },
	};
	const char *names[ARRAY_SIZE(properties) + 1] = { 0 };
	size_t count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(properties); i++)
		if (properties[i].changed)
			names[count++] = properties[i].name;
	if (count > 0)
		sd_bus_emit_properties_changed_strv(bus, path, DBUS_PANEL_INTERFACE,
						    (char **)names);
}

void panel_objects_notify(struct dbus_server *server, const struct event *event)
{
	static const char *const gesture_signals[] = {
		[EVENT_PRESS] = "Pressed",
		[EVENT_RELEASE] = "Released",
		[EVENT_HOLD] = "Held",
		[EVENT_REPEAT] = "Repeated",
	};
	bool on_request = event->kind == EVENT_TIMER || event->kind == EVENT_PICTURE;
	AUTO_FREE char *path = NULL;
	sd_bus *bus = server->bus;

	if ((on_request && !peers_want(server, event->kind)) ||
	    sd_bus_path_encode(DBUS_PANELS, event->panel->name, &path) < 0)
		return;

	switch (event->kind) {
	case EVENT_PRESS:
	case EVENT_RELEASE:
	case EVENT_HOLD:
	case EVENT_REPEAT:
		sd_bus_emit_signal(bus, path, DBUS_PANEL_INTERFACE, gesture_signals[event->kind],
				   "st", event_switch_name(event), event->time_us);
		emit_switch_event(bus, path, event);
		break;
	case EVENT_STATE:
		sd_bus_emit_properties_changed(bus, path, DBUS_PANEL_INTERFACE, "State", NULL);
		break;
	case EVENT_STATUS:
		emit_status_changes(bus, path, event->before, &event->panel->status);
		break;
	case EVENT_TIMER:
		sd_bus_emit_signal(bus, path, DBUS_PANEL_INTERFACE, "TimerExpired", "t",
				   event->time_us);
		break;
	case EVENT_PICTURE:
		sd_bus_emit_signal(bus, path, DBUS_PANEL_INTERFACE, "PictureChanged", "ut",
				   event->address, event->time_us);
		break;
	case EVENT_PANEL_ADDED:
		sd_bus_emit_object_added(bus, path);
		break;
	case EVENT_PANEL_LEAVING:
		sd_bus_emit_object_removed(bus, path);
		break;
	default:
		break;
	}
}
