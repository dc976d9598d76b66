/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/service.h"

/* The D-Bus front end: see oledd-dbus(7). It outlives the bus, and connects again when that is
 * back. */
struct dbus_server;

/* Waits a moment for its name, so that clients find it once the daemon is ready. Fails only when
 * out of memory. */
int dbus_server_new(struct service *service, bool system_bus, struct dbus_server **ret);
void dbus_server_free(struct dbus_server *server);
DEFINE_AUTO(struct dbus_server *, dbus_server_free)
