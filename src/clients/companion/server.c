/* SPDX-License-Identifier: MIT */
#include "companion/server.h"

#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <sys/uio.h>

#include "base/backoff.h"
#include "loop/job.h"
#include "loop/timer.h"

#define TICK_US US_PER_SECOND
#define FAREWELL_US US_PER_SECOND

struct server {
	sd_event *loop;
	const struct endpoint *endpoint;
	struct server_handler handler;
	struct timer timer;
	struct backoff backoff;
	bool joining;

	/* While a job runs, the next two are its own. */
	struct jobs *jobs;
	struct addrinfo *addresses;
	int lookup_result;
	const struct addrinfo *untried;

	/* Of one attempt */
	sd_event_source *source;
	struct message_reader reader;
	bool begun;
	uint64_t heard_us;
	struct error why; /* the first thing that went wrong */
};

DEFINE_AUTO(struct server *, server_free)

static int socket_of(const struct server *server)
{
	return sd_event_source_get_io_fd(server->source);
}

static void disconnect(struct server *server)
{
	server->source = sd_event_source_disable_unref(server->source);
	buffer_clear(&server->reader.line);
	server->begun = false;
	server->why = (struct error){ 0 };
}

static void fail(struct server *server, const char *why)
{
	timer_set(&server->timer, backoff_fail(&server->backoff, clock_now_us()));
	server->handler.lost(why, server->handler.userdata);
}

void server_give_up(struct server *server, const char *why)
{
	if (!server->source || *server->why.message)
		return;
	error_format(&server->why, ERROR_OFFLINE, "%s", why);
	timer_set_after(&server->timer, 0);
}

/* Nothing is queued here: when even the kernel's buffer is full, a press would come too late. */
void server_send(struct server *server, const char *line)
{
	struct iovec parts[] = { { (void *)line, strlen(line) }, { (void *)"\n", 1 } };
	ssize_t sent;

	if (!server->begun || *server->why.message)
		return;
	sent = writev(socket_of(server), parts, ARRAY_SIZE(parts));
	if (sent < 0 && errno != EAGAIN)
		server_give_up(server, strerror(errno));
	else if (sent <= (ssize_t)parts[0].iov_len)
		server_give_up(server, "it does not read what is sent");
}

static void on_message(const struct message *message, void *userdata)
{
	struct server *server = userdata;
	AUTO_BUFFER struct buffer pong = { 0 };

	server->begun |= strcmp(message->command, "BEGIN") == 0;
	if (!server->begun || *server->why.message)
		return;
	server->heard_us = clock_now_us();
	if (strcmp(message->command, "PING") != 0)
		server->handler.message(message, server->handler.userdata);
	else if (buffer_printf(&pong, "PONG %s", message->echo) == 0)
		server_send(server, buffer_text(&pong));
}

/* One piece at a time, so that a flood of pictures does not hold up a press. A connect() that has
 * failed shows here too. */
static int on_readable(UNUSED sd_event_source *source, int fd, UNUSED uint32_t events,
		       void *userdata)
{
	struct server *server = userdata;
	char bytes[64 * KIB];
	ssize_t size = read(fd, bytes, sizeof(bytes));

	if (size == 0)
		server_give_up(server, "it has closed the connection");
	else if (size < 0 && errno != EAGAIN)
		server_give_up(server, strerror(errno));
	else if (size > 0 && message_reader_feed(&server->reader, bytes, size) < 0)
		server_give_up(server, strerror(ENOMEM));
	return 0;
}

static int start_connecting(struct server *server, const struct addrinfo *address)
{
	AUTO_CLOSE int fd =
		socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	int r;

	if (fd < 0 ||
	    (connect(fd, address->ai_addr, address->ai_addrlen) < 0 && errno != EINPROGRESS))
		return -errno;
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	/* Else the kernel would keep an unsent press after close(), and deliver it minutes later.
	 */
	setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){ 1, 0 }, sizeof(struct linger));
	r = sd_event_add_io(server->loop, &server->source, fd, EPOLLIN, on_readable, server);
	if (r < 0)
		return r;
	sd_event_source_set_io_fd_own(server->source, true);
	TAKE_FD(fd);
	server->heard_us = clock_now_us();
	timer_set_after(&server->timer, TICK_US);
	return 0;
}

/* @why is the reason to give if no address is left that is worth a try. */
static void try_next_address(struct server *server, const char *why)
{
	while (server->untried) {
		const struct addrinfo *address = server->untried;
		int r = start_connecting(server, address);

		server->untried = address->ai_next;
		if (r == 0)
			return;
		/* A host without IPv6 has more to learn from the other address. */
		why = why ? why : strerror(-r);
	}
	fail(server, why);
}

static void look_up(void *userdata)
{
	struct server *server = userdata;
	char port[8];

	snprintf(port, sizeof(port), "%d", server->endpoint->port);
	if (server->addresses)
		freeaddrinfo(TAKE(server->addresses));
	server->lookup_result =
		getaddrinfo(server->endpoint->host, port,
			    &(struct addrinfo){ .ai_socktype = SOCK_STREAM }, &server->addresses);
}

static void on_looked_up(void *userdata)
{
	struct server *server = userdata;

	server->untried = server->addresses;
	if (server->joining)
		try_next_address(server, server->lookup_result ? gai_strerror(server->lookup_result)
							       : NULL);
}

static void on_timer(void *userdata)
{
	struct server *server = userdata;
	struct error why = server->why;

	if (!server->source) {
		if (!jobs_are_running(server->jobs) &&
		    job_start(server->jobs, look_up, on_looked_up, server) < 0)
			fail(server, "cannot start a thread");
		return;
	}
	if (!*why.message &&
	    clock_now_us() - server->heard_us >= SERVER_SILENCE_SECONDS * US_PER_SECOND)
		error_format(&why, ERROR_TIMEOUT,
			     server->begun
				     ? "it has been silent for %d s"
				     : "no greeting came in %d s; is that its Satellite port?",
			     SERVER_SILENCE_SECONDS);
	if (*why.message) {
		if (server->begun)
			server->untried = NULL;
		disconnect(server);
		try_next_address(server, why.message);
		return;
	}
	timer_set_after(&server->timer, TICK_US);
	server_send(server, "PING oledd");
	if (server->begun)
		server->handler.tick(server->handler.userdata);
}

void server_join(struct server *server)
{
	server->joining = true;
	timer_set_after(&server->timer, 0);
}

void server_leave(struct server *server)
{
	uint64_t now_us = clock_now_us(), deadline_us = now_us + FAREWELL_US;

	server_send(server, "QUIT");
	for (; server->begun && !*server->why.message && now_us < deadline_us;
	     now_us = clock_now_us()) {
		struct pollfd readable = { socket_of(server), POLLIN };

		if (poll(&readable, 1, (int)((deadline_us - now_us) / US_PER_MS) + 1) > 0)
			on_readable(server->source, readable.fd, EPOLLIN, server);
	}
	disconnect(server);
	server->joining = false;
	timer_set(&server->timer, NEVER);
}

int server_new(sd_event *loop, const struct endpoint *endpoint,
	       const struct server_handler *handler, struct server **ret)
{
	AUTO(server_free) struct server *server = malloc(sizeof(*server));
	int r;

	if (!server)
		return -ENOMEM;
	*server = (struct server){ loop, endpoint, *handler,
				   .backoff = { 250 * US_PER_MS, 4 * US_PER_SECOND },
				   .reader = { MESSAGE_SIZE_MAX, on_message, server } };
	r = timer_init(&server->timer, loop, on_timer, server);
	if (r >= 0)
		r = jobs_new(loop, &server->jobs);
	if (r < 0)
		return r;
	*ret = TAKE(server);
	return 0;
}

void server_free(struct server *server)
{
	if (!server || (server->jobs && jobs_are_running(server->jobs)))
		return;
	disconnect(server);
	jobs_free(server->jobs);
	timer_destroy(&server->timer);
	if (server->addresses)
		freeaddrinfo(server->addresses);
	free(server);
}
