/* SPDX-License-Identifier: MIT */
#pragma once

#include "api/dbus/server.h"

/*
 * A method call is a request, spelt by its types: strings and numbers are the arguments, and so are
 * the elements of "as" and "ai"; "ay", "aay" or "h" is the payload; "a{sv}" holds the options. An
 * object lists its methods once, as METHOD(member, request, signature, names, result, name), and
 * expands that list with both of these.
 */
struct method {
	const char *member;
	const char *request;
	const char *result;
};

#define AS_METHOD(member, request, signature, names, result, result_name) \
	{ member, request, result },
#define AS_VTABLE_ENTRY(member, request, signature, names, result, result_name)            \
	SD_BUS_METHOD_WITH_NAMES(member, signature, names, result, result_name, on_method, \
				 SD_BUS_VTABLE_UNPRIVILEGED),

/* For a method handler. @methods ends with an empty row; @panel_name may be NULL. */
int call_submit(struct dbus_server *server, const struct method *methods, const char *panel_name,
		sd_bus_message *call, sd_bus_error *ret_error);
/* The same for what is left to read of @call, and a request of any @name. */
int call_submit_as(struct dbus_server *server, const char *name, const char *result,
		   const char *panel_name, sd_bus_message *call, sd_bus_error *ret_error);

int call_set_error(sd_bus_error *bus_error, const struct error *error);
