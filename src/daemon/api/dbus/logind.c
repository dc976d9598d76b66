/* SPDX-License-Identifier: MIT */
/* System sleep: a delay lock gives the panels time to power down in order. */
#include <fcntl.h>

#include "api/dbus/server.h"
#include "base/log.h"

#define LOGIND "org.freedesktop.login1"
#define LOGIND_PATH "/org/freedesktop/login1"
#define LOGIND_MANAGER LOGIND ".Manager"

static int on_lock(sd_bus_message *reply, void *userdata, UNUSED sd_bus_error *ret_error)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	struct dbus_server *server = userdata;
	int fd;

	if (sd_bus_error_has_name(error, SD_BUS_ERROR_SERVICE_UNKNOWN) ||
	    sd_bus_error_has_name(error, SD_BUS_ERROR_NAME_HAS_NO_OWNER))
		return 0;
	if (error) {
		log_warning(
			"logind gave no delay lock, so a suspend may not wait for the panels: %s",
			error->message ? error->message : error->name);
	} else if (sd_bus_message_read(reply, "h", &fd) > 0 && !server->service->suspended) {
		close_and_reset(&server->sleep_lock_fd);
		server->sleep_lock_fd = fcntl(fd, F_DUPFD_CLOEXEC, 3);
	}
	return 0;
}

static void take_lock(struct dbus_server *server)
{
	__attribute__((cleanup(sd_bus_message_unrefp))) sd_bus_message *call = NULL;

	if (sd_bus_message_new_method_call(server->bus, &call, LOGIND, LOGIND_PATH, LOGIND_MANAGER,
					   "Inhibit") >= 0 &&
	    sd_bus_message_set_auto_start(call, false) >= 0 &&
	    sd_bus_message_append(call, "ssss", "sleep", "oledd",
				  "Powering the panels down in order", "delay") >= 0)
		sd_bus_call_async(server->bus, NULL, call, on_lock, server, 0);
}

static int on_prepare_for_sleep(sd_bus_message *signal, void *userdata,
				UNUSED sd_bus_error *ret_error)
{
	struct dbus_server *server = userdata;
	int sleeping;

	if (sd_bus_message_read(signal, "b", &sleeping) <= 0)
		return 0;
	log_info(sleeping ? "powering down for system sleep" : "powering up after system sleep");
	service_set_suspended(server->service, sleeping);
	if (!sleeping)
		take_lock(server);
	return 0;
}

static int on_logind_changed(sd_bus_message *signal, void *userdata, UNUSED sd_bus_error *ret_error)
{
	const char *new_owner;

	if (sd_bus_message_read(signal, "sss", NULL, NULL, &new_owner) <= 0)
		return 0;
	if (*new_owner)
		take_lock(userdata);
	else
		logind_detach(userdata);
	return 0;
}

int logind_attach(struct dbus_server *server)
{
	int r = sd_bus_match_signal_async(server->bus, NULL, LOGIND, LOGIND_PATH, LOGIND_MANAGER,
					  "PrepareForSleep", on_prepare_for_sleep, NULL, server);

	if (r >= 0)
		r = sd_bus_add_match_async(server->bus, NULL,
					   "type='signal',sender='org.freedesktop.DBus',"
					   "member='NameOwnerChanged',arg0='" LOGIND "'",
					   on_logind_changed, NULL, server);
	if (r >= 0)
		take_lock(server);
	return r;
}

void logind_detach(struct dbus_server *server)
{
	/* We would neither hear of a suspend, which the lock would only delay, nor of its end. */
	close_and_reset(&server->sleep_lock_fd);
	service_set_suspended(server->service, false);
}

void logind_notify(struct dbus_server *server, const struct event *event)
{
	if (event->kind == EVENT_ASLEEP)
		close_and_reset(&server->sleep_lock_fd);
}
