/* SPDX-License-Identifier: MIT */
#include "liboledd/connection.h"

#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "base/cleanup.h"
#include "base/unicode.h"

#define DEFAULT_PATH "/run/oledd/socket"
/* Longer than the longest press. */
#define DEFAULT_TIMEOUT_MS 90000

DEFINE_AUTO(struct oledd *, oledd_close)

int failure_set(struct failure *failure, int result, const char *code, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(failure->message, sizeof(failure->message), format, arguments);
	va_end(arguments);
	snprintf(failure->code, sizeof(failure->code), "%s", code);
	utf8_make_printable(failure->message);
	utf8_make_printable(failure->code);
	failure->result = result;
	return result;
}

void message_free(struct message *message)
{
	buffer_clear(&message->line);
	buffer_clear(&message->data);
	free(message->failure);
	free(message);
}

int message_result(struct oledd *oledd, const struct message *request)
{
	if (request->answered && !request->failure)
		return 0;
	oledd->latest = request->failure ? *request->failure : oledd->broken;
	return oledd->latest.result;
}

const char *oledd_default_path(void)
{
	const char *path = secure_getenv("OLEDD_SOCKET");

	return path && *path ? path : DEFAULT_PATH;
}

static int watch(struct oledd *oledd, int operation, int fd, uint32_t events)
{
	struct epoll_event event = { .events = events };

	return epoll_ctl(oledd->epoll_fd, operation, fd, &event) < 0 ? -errno : 0;
}

static int connect_to(struct oledd *oledd, const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	/* An empty path would name an abstract socket, which anyone may bind. */
	if (!*path)
		return -ENOENT;
	if (strlen(path) >= sizeof(address.sun_path))
		return -ENAMETOOLONG;
	memcpy(address.sun_path, path, strlen(path) + 1);
	oledd->socket_fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (oledd->socket_fd < 0 ||
	    connect(oledd->socket_fd, (struct sockaddr *)&address, sizeof(address)) < 0)
		return -errno;
	return watch(oledd, EPOLL_CTL_ADD, oledd->socket_fd, EPOLLIN);
}

int oledd_open(const char *path, struct oledd **ret)
{
	AUTO(oledd_close) struct oledd *oledd = calloc(1, sizeof(*oledd));
	int r;

	if (!oledd)
		return -ENOMEM;
	oledd->socket_fd = oledd->wake_fd = -1;
	oledd->timeout_ms = DEFAULT_TIMEOUT_MS;
	STAILQ_INIT(&oledd->waiting);
	STAILQ_INIT(&oledd->ready);

	oledd->epoll_fd = epoll_create1(EPOLL_CLOEXEC);
	if (oledd->epoll_fd < 0)
		return -errno;
	oledd->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (oledd->wake_fd < 0)
		return -errno;
	r = watch(oledd, EPOLL_CTL_ADD, oledd->wake_fd, EPOLLIN);
	if (r < 0)
		return r;
	r = connect_to(oledd, path ? path : oledd_default_path());
	if (r < 0)
		return r;
	*ret = TAKE(oledd);
	return 0;
}

void connection_break(struct oledd *oledd)
{
	close_and_reset(&oledd->socket_fd);
	oledd->unsent = NULL;
	oledd->data_left = 0;
	while (!STAILQ_EMPTY(&oledd->waiting))
		wire_finish_request(oledd);
}

void connection_update_fd(struct oledd *oledd)
{
	bool output = oledd->unsent, awake;
	eventfd_t count;

	if (!oledd->broken.result && output != oledd->watching_output) {
		int r = watch(oledd, EPOLL_CTL_MOD, oledd->socket_fd,
			      EPOLLIN | (output ? EPOLLOUT : 0));

		oledd->watching_output = output;
		if (r < 0)
			connection_lose(oledd, r, "cannot watch the socket: %s", strerror(-r));
	}

	awake = oledd->broken.result || !STAILQ_EMPTY(&oledd->ready);
	if (awake && !oledd->awake)
		eventfd_write(oledd->wake_fd, 1);
	else if (!awake && oledd->awake)
		eventfd_read(oledd->wake_fd, &count);
	oledd->awake = awake;
}

static void run_next_callback(struct oledd *oledd)
{
	AUTO(message_free) struct message *message = STAILQ_FIRST(&oledd->ready);

	STAILQ_REMOVE_HEAD(&oledd->ready, link);
	oledd->in_callback = true;
	if (message->is_event) {
		oledd->event_bytes -= event_cost(message);
		if (!oledd->closed)
			event_deliver(oledd, (char *)message->line.data);
	} else {
		int result = oledd->closed ? failure_set(&oledd->latest, -ECANCELED, DISCONNECTED,
							 "the connection was closed")
					   : message_result(oledd, message);

		oledd->request_count--;
		if (result < 0)
			buffer_clear(&message->data);
		if (message->on_reply)
			message->on_reply(oledd, result, buffer_text(&message->data),
					  message->data.size, message->userdata);
	}
	oledd->in_callback = false;
}

void oledd_close(struct oledd *oledd)
{
	if (!oledd)
		return;
	oledd->closed = true;
	connection_lose(oledd, -ECANCELED, "the connection was closed");
	/* Whoever runs the callback still needs the handle, and frees it afterwards. */
	if (oledd->in_callback)
		return;

	while (!STAILQ_EMPTY(&oledd->ready))
		run_next_callback(oledd);
	close_and_reset(&oledd->wake_fd);
	close_and_reset(&oledd->epoll_fd);
	buffer_clear(&oledd->input);
	free(oledd);
}

/* Only what is ready now: a callback that blocks may add more for ever, and starve the loop. */
static int run_callbacks(struct oledd *oledd)
{
	const struct message *message;
	int ready = 0, count = 0;

	for (message = STAILQ_FIRST(&oledd->ready); message; message = STAILQ_NEXT(message, link))
		ready++;
	for (; count < ready && !oledd->closed; count++)
		run_next_callback(oledd);
	return count;
}

int oledd_dispatch(struct oledd *oledd, int timeout_ms)
{
	struct pollfd any = { .fd = oledd->epoll_fd, .events = POLLIN };
	int count;

	if (oledd->in_callback)
		return failure_set(&oledd->latest, -EDEADLK, error_code_name(ERROR_FAILED),
				   "oledd_dispatch() was called from a callback");
	if (timeout_ms != 0 && poll(&any, 1, timeout_ms) <= 0)
		return 0;

	wire_send(oledd);
	wire_receive(oledd);
	count = run_callbacks(oledd);
	if (oledd->closed) {
		oledd_close(oledd);
		return count;
	}
	connection_update_fd(oledd);
	if (count > 0 || !oledd->broken.result || !STAILQ_EMPTY(&oledd->ready))
		return count;
	oledd->latest = oledd->broken;
	return oledd->broken.result;
}

int oledd_get_fd(const struct oledd *oledd)
{
	return oledd->epoll_fd;
}

short oledd_get_events(UNUSED const struct oledd *oledd)
{
	return POLLIN;
}

void oledd_set_timeout(struct oledd *oledd, int timeout_ms)
{
	oledd->timeout_ms = timeout_ms;
}

const char *oledd_error_code(const struct oledd *oledd)
{
	return oledd->latest.code;
}

const char *oledd_error_message(const struct oledd *oledd)
{
	return oledd->latest.message;
}
