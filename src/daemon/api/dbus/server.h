/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "api/dbus/dbus.h"
#include "base/backoff.h"
#include "service/request.h"

/* What the files of this front end share. */

#define DBUS_NAME "org.oledd.Daemon1"
#define DBUS_ROOT "/org/oledd"
#define DBUS_PANELS DBUS_ROOT "/panel"
#define DBUS_MANAGER_INTERFACE "org.oledd.Manager1"
#define DBUS_PANEL_INTERFACE "org.oledd.Panel1"

struct dbus_server {
	struct service *service;
	bool system_bus;
	sd_bus *bus; /* NULL while there is none */
	bool has_name;
	bool complained;
	struct timer reconnect_timer;
	struct backoff backoff;
	struct listener listener;

	LIST_HEAD(, peer) peers;
	gid_t our_group;
	struct timer sweep_timer;

	int sleep_lock_fd;
};

/* Each of these puts its part on a new connection, which then owns it. */
int manager_object_add(struct dbus_server *server);
int panel_objects_add(struct dbus_server *server);
int logind_attach(struct dbus_server *server);

/* Takes a call that writes a property, whose reply sd-bus could not put off. Returns as a filter.
 */
int panel_objects_filter(struct dbus_server *server, sd_bus_message *call, sd_bus_error *ret_error);

void manager_object_notify(struct dbus_server *server, const struct event *event);
void panel_objects_notify(struct dbus_server *server, const struct event *event);
void logind_notify(struct dbus_server *server, const struct event *event);

/* The signals that carry all of an event's fields. */
void emit_switch_event(sd_bus *bus, const char *path, const struct event *event);
void emit_event(sd_bus *bus, const struct event *event);

void logind_detach(struct dbus_server *server);
