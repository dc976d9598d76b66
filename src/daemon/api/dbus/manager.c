/* SPDX-License-Identifier: MIT */
/* The object /org/oledd. */
#include "api/dbus/call.h"
#include "api/dbus/peer.h"
#include "base/unicode.h"
#include "player/player.h"

/* clang-format off */
#define METHODS(METHOD) \
	METHOD("Status", "status", "", "", "s", "json\0") \
	METHOD("Sync", "sync", "", "", "", "") \
	METHOD("Subscribe", "subscribe", "as", "kinds\0", "", "") \
	METHOD("Identify", "identify", "a{sv}", "options\0", "", "") \
	METHOD("ShowImage", "show", "saya{sv}", "panels\0png\0options\0", "", "") \
	METHOD("ShowImageFd", "show", "sha{sv}", "panels\0png\0options\0", "", "") \
	METHOD("ShowFrame", "frame", "saya{sv}", "panels\0rgb\0options\0", "", "") \
	METHOD("ShowText", "text", "ssa{sv}", "panels\0words\0options\0", "", "") \
	METHOD("Fill", "fill", "ssa{sv}", "panels\0color\0options\0", "", "") \
	METHOD("Play", "play", "saaya{sv}", "panels\0pngs\0options\0", "", "") \
	METHOD("PlayFd", "play", "sha{sv}", "panels\0pngs\0options\0", "", "") \
	METHOD("Clear", "clear", "sa{sv}", "panels\0options\0", "", "") \
	METHOD("Draw", "draw", "ssaia{sv}", "panels\0shape\0numbers\0options\0", "", "") \
	METHOD("Scroll", "scroll", "ssa{sv}", "panels\0direction\0options\0", "", "") \
	METHOD("Goto", "goto", "ss", "panels\0state\0", "", "") \
	METHOD("ShowPage", "page", "s", "page\0", "", "") \
	METHOD("SetValue", "set", "ssa{sv}", "name\0value\0options\0", "", "") \
	METHOD("UnsetValue", "unset", "s", "name\0", "", "") \
	METHOD("GetValue", "get", "s", "name\0", "s", "value\0") \
	METHOD("Values", "values", "", "", "s", "json\0") \
	METHOD("Pause", "pause", "", "", "", "") \
	METHOD("Resume", "resume", "", "", "", "") \
	METHOD("StorePut", "store put", "suaya{sv}", "kind\0address\0png\0options\0", "", "") \
	METHOD("StoreGet", "store get", "su", "kind\0address\0", "ay", "png\0") \
	METHOD("StoreRemove", "store remove", "su", "kind\0address\0", "", "") \
	METHOD("StoreGetAttribute", "store attribute", "su", "kind\0address\0", "s", "block\0") \
	METHOD("StoreSetAttribute", "store attribute", "sus", "kind\0address\0block\0", "", "") \
	METHOD("StoreList", "store list", "", "", "s", "json\0") \
	METHOD("StoreErase", "store erase", "", "", "", "") \
	METHOD("StoreBegin", "store begin", "", "", "", "") \
	METHOD("StoreCommit", "store commit", "", "", "", "") \
	METHOD("StoreAbort", "store abort", "", "", "", "") \
	METHOD("DeckLoad", "deck load", "ay", "bundle\0", "", "") \
	METHOD("DeckLoadFd", "deck load", "h", "bundle\0", "", "") \
	METHOD("DeckExport", "deck export", "", "", "ay", "bundle\0") \
	METHOD("Life", "life", "", "", "s", "json\0") \
	METHOD("LifeEstimate", "life estimate", "saya{sv}", "part\0png\0options\0", "s", "json\0")
/* clang-format on */

static int on_method(sd_bus_message *call, void *userdata, sd_bus_error *ret_error)
{
	static const struct method methods[] = { METHODS(AS_METHOD) };

	return call_submit(userdata, methods, NULL, call, ret_error);
}

static int get_property(UNUSED sd_bus *bus, UNUSED const char *path, UNUSED const char *interface,
			const char *name, sd_bus_message *reply, void *userdata,
			UNUSED sd_bus_error *ret_error)
{
	const struct service *service = ((struct dbus_server *)userdata)->service;

	if (strcmp(name, "Version") == 0)
		return sd_bus_message_append(reply, "s", OLEDD_VERSION);
	if (strcmp(name, "Page") == 0)
		return sd_bus_message_append(reply, "s", player_page(service->player));
	if (strcmp(name, "Simulated") == 0)
		return sd_bus_message_append(reply, "b", service->simulated);
	return sd_bus_message_append(reply, "b", player_is_paused(service->player));
}

/* clang-format off */
static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_PROPERTY("Version", "s", get_property, 0, SD_BUS_VTABLE_PROPERTY_CONST),
	SD_BUS_PROPERTY("Simulated", "b", get_property, 0, SD_BUS_VTABLE_PROPERTY_CONST),
	SD_BUS_PROPERTY("Paused", "b", get_property, 0, SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE),
	SD_BUS_PROPERTY("Page", "s", get_property, 0, SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE),
	METHODS(AS_VTABLE_ENTRY)
	SD_BUS_SIGNAL("Reloaded", "", 0),
	SD_BUS_SIGNAL_WITH_NAMES("ValueChanged", "sbs", "name\0is_set\0value\0", 0),
	SD_BUS_SIGNAL_WITH_NAMES("Event", "sa{sv}t", "kind\0fields\0usec\0", 0),
	SD_BUS_VTABLE_END,
};
/* clang-format on */

int manager_object_add(struct dbus_server *server)
{
	int r = sd_bus_add_object_manager(server->bus, NULL, DBUS_ROOT);

	if (r < 0)
		return r;
	return sd_bus_add_object_vtable(server->bus, NULL, DBUS_ROOT, DBUS_MANAGER_INTERFACE,
					vtable, server);
}

void manager_object_notify(struct dbus_server *server, const struct event *event)
{
	AUTO_BUFFER struct buffer copy = { 0 };

	if (event->kind == EVENT_STATUS)
		sd_bus_emit_signal(server->bus, DBUS_ROOT, DBUS_MANAGER_INTERFACE, "Reloaded", "");
	else if (event->kind == EVENT_PAUSE_CHANGED)
		sd_bus_emit_properties_changed(server->bus, DBUS_ROOT, DBUS_MANAGER_INTERFACE,
					       "Paused", NULL);
	else if (event->kind == EVENT_PAGE || event->kind == EVENT_DECK)
		sd_bus_emit_properties_changed(server->bus, DBUS_ROOT, DBUS_MANAGER_INTERFACE,
					       "Page", NULL);
	else if (event->kind == EVENT_VALUE && peers_want(server, EVENT_VALUE))
		sd_bus_emit_signal(server->bus, DBUS_ROOT, DBUS_MANAGER_INTERFACE, "ValueChanged",
				   "sbs", event->value->name, event->value->text != NULL,
				   event->value->text ? utf8_for_dbus(event->value->text, &copy)
						      : "");
}
