/* SPDX-License-Identifier: MIT */
#include "api/kit/kit.h"

#include "api/kit/emulator.h"
#include "api/kit/outgoing.h"
#include "api/kit/port.h"
#include "base/log.h"
#include "kit/parser.h"

/* In one turn of the loop, so that a flood of commands delays no press. */
#define STEPS_PER_TURN 32
/* Hosts that have left while their commands still wait. Any more count as part of the last. */
#define DEPARTED_MAX 32

enum progress {
	PARSING,
	PARSED,
	RUNNING,
};

struct kit_server {
	struct service *service;
	struct listener listener;
	struct port *port; /* NULL if none is configured */
	struct timer timer;

	struct buffer input;
	/* Where each one's bytes end. Their whole commands are carried out, but not answered. */
	size_t departed[DEPARTED_MAX];
	size_t departed_count;
	struct kit_parser parser;
	enum progress progress;
	struct kit_emulator emulator;
	struct outgoing outgoing;
	bool failure_logged;
};

static void send_queued(struct kit_server *server)
{
	if (server->port)
		port_send(server->port, &server->outgoing.bytes);
}

static void report(struct kit_server *server, struct kit_report news)
{
	if (news.size == 0 || !server->port || !port_has_host(server->port))
		return;
	outgoing_add_report(&server->outgoing, news);
	send_queued(server);
}

static void note_departure(struct kit_server *server, size_t end)
{
	size_t count = server->departed_count;

	if (count == 0 || (count < DEPARTED_MAX && server->departed[count - 1] != end))
		server->departed_count++;
	server->departed[server->departed_count - 1] = end;
	outgoing_clear(&server->outgoing);
}

static uint8_t last_byte(enum kit_operation operation)
{
	if (operation == KIT_PING)
		return 0;
	return operation == KIT_REBOOT ? KIT_REPLY_READY : KIT_REPLY_DONE;
}

static void on_command_done(const struct error *error, void *userdata)
{
	struct kit_server *server = userdata;

	/* A full disk fails each command of a download. */
	if (error && !server->failure_logged)
		log_warning("kit: %s", error->message);
	server->failure_logged = error;
	if (error)
		outgoing_end_reply(&server->outgoing, NULL, KIT_REPLY_REFUSED);
	else
		outgoing_end_reply(&server->outgoing, &server->emulator.reply,
				   last_byte(server->parser.command.form->operation));
	server->progress = PARSING;
	send_queued(server);
	timer_set(&server->timer, 0);
}

static enum kit_step parse(struct kit_server *server)
{
	size_t used, size = server->departed_count > 0 ? server->departed[0] : server->input.size;
	enum kit_step step =
		kit_parser_next(&server->parser, server->input.data, size, clock_now_us(), &used);

	buffer_drop_front(&server->input, used);
	for (size_t i = 0; i < server->departed_count; i++)
		server->departed[i] -= used;
	return step;
}

/* The bytes of a host that has left are used up: its last command gets no more. */
static void see_off(struct kit_server *server)
{
	if (kit_parser_deadline_us(&server->parser) != NEVER) {
		kit_parser_hear_nothing(&server->parser, NEVER);
		return;
	}
	server->departed_count--;
	memmove(server->departed, server->departed + 1,
		server->departed_count * sizeof(server->departed[0]));
}

/* Returns false if there is nothing to do but wait. */
static bool take_step(struct kit_server *server)
{
	if (server->progress == RUNNING)
		return false;
	if (server->progress == PARSED) {
		if (server->parser.command.form->operation == KIT_GET_PICTURE &&
		    !outgoing_has_room_for_upload(&server->outgoing))
			return false;
		server->progress = RUNNING;
		emulator_run(&server->emulator, &server->parser.command);
		return true;
	}
	switch (parse(server)) {
	case KIT_STEP_NONE:
		if (server->departed_count == 0)
			return false;
		see_off(server);
		break;
	case KIT_STEP_BEGUN:
		if (server->departed_count == 0)
			outgoing_begin_reply(&server->outgoing);
		break;
	case KIT_STEP_COMMAND:
		server->progress = PARSED;
		break;
	case KIT_STEP_REFUSED:
		log_debug("kit: %s", server->parser.reason.message);
		outgoing_end_reply(&server->outgoing, NULL, KIT_REPLY_REFUSED);
		break;
	}
	return true;
}

/* A host is told of every frame, even of a panel that is dark or covered. */
static bool may_have_host(const struct kit_server *server)
{
	return server->port &&
	       (server->service->settings->kit.device || port_has_host(server->port));
}

static void serve(void *userdata)
{
	struct kit_server *server = userdata;
	/* From before the reading, so that only the host's own silence counts against it. */
	uint64_t asked_us = clock_now_us(), next_us = NEVER;
	struct reception reception = { 0 };
	int steps = 0;

	if (server->port)
		reception = port_receive(server->port, &server->input);
	if (reception.host_left)
		note_departure(server, reception.left_at);
	session_subscribe(server->emulator.session,
			  may_have_host(server) ? EVENT_BIT(EVENT_TIMER) : 0);
	if (server->input.size == 0 && !reception.more)
		kit_parser_hear_nothing(&server->parser, asked_us);

	send_queued(server);
	while (steps < STEPS_PER_TURN && take_step(server)) {
		send_queued(server);
		steps++;
	}
	if (steps == STEPS_PER_TURN)
		next_us = 0;
	else if (server->progress == PARSING)
		next_us = reception.more ? 0 : kit_parser_deadline_us(&server->parser);
	timer_set(&server->timer, next_us);
}

static int follow_settings(struct kit_server *server, struct error *error)
{
	const struct kit_settings *kit = &server->service->settings->kit;
	const char *path = kit->device ? kit->device : kit->port;
	int r;

	if (server->port && path && port_is(server->port, path, kit->device))
		return 0;
	if (server->port) {
		port_free(TAKE(server->port));
		note_departure(server, server->input.size);
	}
	timer_set(&server->timer, 0);
	if (!path)
		return 0;
	r = port_new(server->service->loop, path, kit->device, serve, server, &server->port, error);
	if (r < 0) {
		error_prefix(error, "[kit] port");
		return r;
	}
	report(server, (struct kit_report){ 1, { KIT_REPLY_READY } });
	return 0;
}

static void on_event(const struct event *event, void *userdata)
{
	struct kit_server *server = userdata;
	struct error error;

	if (event->kind != EVENT_STATUS || event->panel)
		report(server, emulator_report(&server->emulator, event));
	else if (follow_settings(server, &error) < 0)
		log_error("%s", error.message);
}

int kit_server_new(struct service *service, struct kit_server **ret, struct error *error)
{
	AUTO(kit_server_free) struct kit_server *server = calloc(1, sizeof(*server));
	int r;

	if (!server || timer_init(&server->timer, service->loop, serve, server) < 0)
		return error_no_memory(error);
	server->service = service;
	if (emulator_init(&server->emulator, service, on_command_done, server) < 0)
		return error_no_memory(error);
	r = follow_settings(server, error);
	if (r < 0)
		return r;
	server->listener = (struct listener){ on_event, server };
	service_add_listener(service, &server->listener);
	*ret = TAKE(server);
	return 0;
}

void kit_server_free(struct kit_server *server)
{
	if (!server)
		return;
	listener_remove(&server->listener);
	emulator_destroy(&server->emulator);
	port_free(server->port);
	timer_destroy(&server->timer);
	outgoing_clear(&server->outgoing);
	buffer_clear(&server->input);
	free(server);
}
