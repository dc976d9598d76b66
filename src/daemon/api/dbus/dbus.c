/* SPDX-License-Identifier: MIT */
/* The connection to the bus. */
#include "api/access.h"
#include "api/dbus/peer.h"
#include "base/log.h"

#define FIRST_WAIT_US (2 * US_PER_SECOND)
/* A bus that has stopped reading must not fill our memory with signals. */
#define QUEUED_MESSAGES_MAX 4096

static const char *bus_kind(const struct dbus_server *server)
{
	return server->system_bus ? "system" : "session";
}

static void disconnect(struct dbus_server *server)
{
	sd_bus *bus = TAKE(server->bus);

	server->has_name = false;
	peers_forget_all(server);
	if (bus)
		sd_bus_detach_event(bus);
	sd_bus_close_unref(bus);
}

static void retry_later(struct dbus_server *server, const char *why)
{
	if (!server->complained)
		log_warning("not on the %s bus: %s; trying on, while the socket works as usual",
			    bus_kind(server), why);
	server->complained = true;
	server->has_name = false;
	logind_detach(server);
	if (server->reconnect_timer.deadline_us == NEVER)
		timer_set(&server->reconnect_timer, backoff_fail(&server->backoff, clock_now_us()));
}

static int on_disconnected(UNUSED sd_bus_message *signal, void *userdata,
			   UNUSED sd_bus_error *ret_error)
{
	retry_later(userdata, "the connection was lost");
	return 0;
}

static int on_name(sd_bus_message *reply, void *userdata, UNUSED sd_bus_error *ret_error)
{
	enum {
		PRIMARY_OWNER = 1,
	};
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	struct dbus_server *server = userdata;
	uint32_t outcome = 0;

	if (error) {
		retry_later(server, error->message ? error->message : error->name);
	} else if (sd_bus_message_read(reply, "u", &outcome) < 0 || outcome != PRIMARY_OWNER) {
		retry_later(server, "another program owns " DBUS_NAME);
	} else {
		if (server->complained)
			log_info("on the %s bus now", bus_kind(server));
		server->complained = false;
		server->has_name = true;
		logind_attach(server);
	}
	return 0;
}

static int filter(sd_bus_message *message, void *userdata, sd_bus_error *ret_error)
{
	int r = peers_filter(userdata, message, ret_error);

	return r != 0 ? r : panel_objects_filter(userdata, message, ret_error);
}

static int connect_to_bus(struct dbus_server *server)
{
	int r = server->system_bus ? sd_bus_open_system(&server->bus)
				   : sd_bus_open_user(&server->bus);

	/* Else the end of the loop waits for the bus, however long it hangs, and closes it before
	 * the last releases and replies are made. */
	if (r >= 0)
		r = sd_bus_set_close_on_exit(server->bus, false);
	if (r >= 0)
		r = sd_bus_match_signal_async(server->bus, NULL, "org.freedesktop.DBus.Local", NULL,
					      "org.freedesktop.DBus.Local", "Disconnected",
					      on_disconnected, NULL, server);
	if (r >= 0)
		r = sd_bus_add_filter(server->bus, NULL, filter, server);
	if (r >= 0)
		r = manager_object_add(server);
	if (r >= 0)
		r = panel_objects_add(server);
	if (r >= 0)
		r = sd_bus_request_name_async(server->bus, NULL, DBUS_NAME, 0, on_name, server);
	if (r >= 0)
		r = sd_bus_attach_event(server->bus, server->service->loop,
					SD_EVENT_PRIORITY_NORMAL);
	return r;
}

static void reconnect(void *userdata)
{
	struct dbus_server *server = userdata;
	int r;

	disconnect(server);
	r = connect_to_bus(server);
	if (r < 0) {
		disconnect(server);
		retry_later(server, strerror(-r));
	}
}

static void on_event(const struct event *event, void *userdata)
{
	struct dbus_server *server = userdata;
	uint64_t queued = 0;

	logind_notify(server, event);
	if (!server->has_name)
		return;
	sd_bus_get_n_queued_write(server->bus, &queued);
	if (queued > QUEUED_MESSAGES_MAX)
		return;
	if (event->panel)
		panel_objects_notify(server, event);
	else
		manager_object_notify(server, event);
	if (peers_want(server, event->kind))
		emit_event(server->bus, event);
}

static void wait_for_name(struct dbus_server *server)
{
	uint64_t now_us = clock_now_us(), deadline_us = now_us + FIRST_WAIT_US;

	for (; !server->has_name && !server->complained && now_us < deadline_us;
	     now_us = clock_now_us()) {
		int r = sd_bus_process(server->bus, NULL);

		if (r < 0 || (r == 0 && sd_bus_wait(server->bus, deadline_us - now_us) < 0))
			return;
	}
}

int dbus_server_new(struct service *service, bool system_bus, struct dbus_server **ret)
{
	AUTO(dbus_server_free) struct dbus_server *server = malloc(sizeof(*server));

	if (!server)
		return -ENOMEM;
	*server = (struct dbus_server){
		.service = service,
		.system_bus = system_bus,
		.backoff = { 250 * US_PER_MS, 16 * US_PER_SECOND },
		.listener = { on_event, server },
		.our_group = access_group(),
		.sleep_lock_fd = -1,
	};
	if (timer_init(&server->reconnect_timer, service->loop, reconnect, server) < 0 ||
	    timer_init(&server->sweep_timer, service->loop, peers_sweep, server) < 0)
		return -ENOMEM;
	service_add_listener(service, &server->listener);
	reconnect(server);
	wait_for_name(server);
	*ret = TAKE(server);
	return 0;
}

void dbus_server_free(struct dbus_server *server)
{
	if (!server)
		return;
	listener_remove(&server->listener);
	disconnect(server);
	close_and_reset(&server->sleep_lock_fd);
	timer_destroy(&server->reconnect_timer);
	timer_destroy(&server->sweep_timer);
	free(server);
}
