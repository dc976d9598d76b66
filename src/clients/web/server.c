/* SPDX-License-Identifier: MIT */
#include "web/server.h"

#include "loop/timer.h"
#include "web/routes.h"
#include "web/viewer.h"

struct server {
	struct web *web;
	struct MHD_Daemon *http;
	sd_event_source *source;
	sd_event_source *runner;
	struct timer timer;
};

struct visit {
	struct exchange exchange;
	const char *path; /* below the token; libmicrohttpd keeps it */
	bool served;
};

/* A refusal goes out at once, and its body is never read. */
static enum MHD_Result begin(struct web *web, struct visit *visit, const char *method,
			     const char *url)
{
	struct exchange *exchange = &visit->exchange;
	struct error error;
	int r = guard_admit(&web->guard, url, exchange_header(exchange, "Host"),
			    exchange_header(exchange, "Origin"), &visit->path, &error);

	if (r >= 0)
		r = routes_prepare(web, exchange, method, visit->path, &error);
	if (r >= 0)
		return MHD_YES;
	visit->served = true;
	exchange_fail(exchange, &error);
	return exchange_conclude(exchange);
}

static enum MHD_Result take_body(struct exchange *exchange, const char *bytes, size_t *size)
{
	struct command *command = exchange->command;

	if (!command || *size > exchange->upload_size - command->payload.size ||
	    buffer_append(&command->payload, bytes, *size) < 0)
		return MHD_NO;
	*size = 0;
	return MHD_YES;
}

static void end_upload(struct web *web, struct exchange *exchange)
{
	web->upload_bytes -= exchange->upload_size;
	exchange->upload_size = 0;
}

/* Runs for the headers, for each piece of the body, at its end, and again after a suspension. */
static enum MHD_Result on_request(void *userdata, struct MHD_Connection *connection,
				  const char *url, const char *method, UNUSED const char *version,
				  const char *body, size_t *body_size, void **context)
{
	struct visit *visit = *context;
	const struct server *server = userdata;
	struct web *web = server->web;
	struct error error;

	/* libmicrohttpd leaves the body out. */
	if (strcmp(method, "HEAD") == 0)
		method = "GET";
	if (!visit) {
		visit = *context = calloc(1, sizeof(*visit));
		if (!visit)
			return MHD_NO;
		visit->exchange.peer = (struct peer){ connection, server->runner };
		return begin(web, visit, method, url);
	}
	if (*body_size > 0)
		return take_body(&visit->exchange, body, body_size);
	if (!visit->served) {
		visit->served = true;
		end_upload(web, &visit->exchange);
		if (routes_serve(web, &visit->exchange, method, visit->path, &error) < 0)
			exchange_fail(&visit->exchange, &error);
	}
	return exchange_conclude(&visit->exchange);
}

static void on_request_over(void *userdata, UNUSED struct MHD_Connection *connection,
			    void **context, UNUSED enum MHD_RequestTerminationCode code)
{
	AUTO_FREE struct visit *visit = TAKE(*context);

	if (!visit)
		return;
	end_upload(userdata, &visit->exchange);
	command_free(visit->exchange.command);
	if (visit->exchange.response)
		MHD_destroy_response(visit->exchange.response);
}

/* At its limit libmicrohttpd stops listening, and starts again only at the beginning of a run. */
static void on_connection(void *userdata, UNUSED struct MHD_Connection *connection,
			  UNUSED void **context, enum MHD_ConnectionNotificationCode code)
{
	const struct server *server = userdata;

	if (code == MHD_CONNECTION_NOTIFY_CLOSED)
		sd_event_source_set_enabled(server->runner, SD_EVENT_ONESHOT);
}

static void run_http(void *userdata)
{
	struct server *server = userdata;
	MHD_UNSIGNED_LONG_LONG timeout_ms;

	MHD_run(server->http);
	if (MHD_get_timeout(server->http, &timeout_ms) == MHD_YES)
		timer_set_after(&server->timer, timeout_ms * US_PER_MS);
	else
		timer_set(&server->timer, NEVER);
}

static int on_ready(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
		    void *userdata)
{
	run_http(userdata);
	return 0;
}

static int on_resumed(UNUSED sd_event_source *source, void *userdata)
{
	run_http(userdata);
	return 0;
}

static int start(struct server *server, int listen_fd)
{
	struct web *web = server->web;
	int r;

	/* clang-format off */
	server->http = MHD_start_daemon(
		MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, on_request, server,
		MHD_OPTION_LISTEN_SOCKET, listen_fd,
		MHD_OPTION_CONNECTION_LIMIT, (unsigned)CONNECTIONS_MAX,
		MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)CONNECTION_SILENCE_SECONDS,
		MHD_OPTION_NOTIFY_COMPLETED, on_request_over, web,
		MHD_OPTION_NOTIFY_CONNECTION, on_connection, server,
		MHD_OPTION_END);
	/* clang-format on */
	if (!server->http)
		return -EIO;
	r = command_queue_new(web->loop, web->socket_path, &web->queue);
	if (r >= 0)
		r = timer_init(&server->timer, web->loop, run_http, server);
	if (r >= 0)
		r = sd_event_add_defer(web->loop, &server->runner, on_resumed, server);
	if (r < 0)
		return r;
	return sd_event_add_io(
		web->loop, &server->source,
		MHD_get_daemon_info(server->http, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd, EPOLLIN,
		on_ready, server);
}

/* libmicrohttpd cannot stop while a connection is suspended, so everything gets its answer. */
static void stop(struct server *server)
{
	struct web *web = server->web;

	for (size_t i = 0; i < VIEWERS_MAX; i++)
		if (web->viewers[i])
			viewer_end(web->viewers[i]);
	command_queue_free(TAKE(web->queue));
	sd_event_source_disable_unref(server->source);
	timer_destroy(&server->timer);
	if (server->http)
		MHD_stop_daemon(server->http);
	sd_event_source_disable_unref(server->runner);
}

int server_run(struct web *web, int listen_fd, struct error *error)
{
	struct server server = { .web = web };
	int r = start(&server, listen_fd);

	if (r >= 0)
		r = sd_event_loop(web->loop);
	stop(&server);
	return r < 0 ? error_set(error, ERROR_FAILED, "cannot serve: %s", strerror(-r)) : 0;
}
