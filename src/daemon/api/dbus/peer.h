/* SPDX-License-Identifier: MIT */
#pragma once

#include "api/dbus/server.h"

/* The programs that call us: each is checked once, and has a session until it leaves the bus. */

/* Holds back a newcomer's calls until the bus has said who it is, and refuses a stranger's. Drops
 * signals that are not broadcasts. */
int peers_filter(struct dbus_server *server, sd_bus_message *message, sd_bus_error *ret_error);
/* Of the sender of a call that has passed the filter. */
struct session *peers_session(struct dbus_server *server, sd_bus_message *call);
/* Whether any has subscribed to this kind. */
bool peers_want(struct dbus_server *server, enum event_kind kind);

/* For the server's sweep_timer. */
void peers_sweep(void *userdata);
void peers_forget_all(struct dbus_server *server);
