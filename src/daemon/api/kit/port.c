/* SPDX-License-Identifier: MIT */
#include "api/kit/port.h"

#include "api/kit/tty.h"
#include "base/log.h"
#include "kit/command.h"

#define READ_SIZE (4 * KIB)

struct port {
	sd_event *loop;
	char *path;
	bool is_device;
	void (*on_activity)(void *userdata);
	void *userdata;

	int fd; /* the device, or pty.fd; -1 while there is none */
	struct pty pty;
	sd_event_source *source;
	sd_event_source *watch_source;
	bool has_host;
	struct timer retry_timer;
	bool failure_logged;
};

enum line_state {
	LINE_EMPTY,
	LINE_MORE,
	LINE_HUNG_UP,
};

static int on_io(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
		 void *userdata)
{
	struct port *port = userdata;

	port->on_activity(port->userdata);
	return 0;
}

static void stop_watching(struct port *port)
{
	port->source = sd_event_source_disable_unref(port->source);
	port->watch_source = sd_event_source_disable_unref(port->watch_source);
}

static void detach(struct port *port)
{
	stop_watching(port);
	if (port->is_device && port->fd >= 0)
		serial_close(port->fd);
	pty_close(&port->pty, port->path);
	port->fd = -1;
	port->has_host = false;
}

static int watch(struct port *port)
{
	/* By edges, because a master reports a hang-up for as long as it has no host. */
	int r = sd_event_add_io(port->loop, &port->source, port->fd, EPOLLIN | EPOLLOUT | EPOLLET,
				on_io, port);

	if (r < 0 || port->is_device)
		return r;
	r = sd_event_add_io(port->loop, &port->watch_source, port->pty.watch_fd, EPOLLIN, on_io,
			    port);
	/* A host that has just come must be known before the events that it is to hear of. */
	return r < 0 ? r
		     : sd_event_source_set_priority(port->watch_source,
						    SD_EVENT_PRIORITY_IMPORTANT);
}

/* A pseudo-terminal that is there already goes only once the link leads to the new one. */
static int attach(struct port *port, struct error *error)
{
	struct pty pty = PTY_NONE;
	int r = port->is_device ? serial_open(port->path, error)
				: pty_open(port->path, &pty, error);

	detach(port);
	if (r < 0)
		return r;
	port->pty = pty;
	port->fd = port->is_device ? r : pty.fd;
	r = watch(port);
	if (r < 0) {
		detach(port);
		return error_set(error, ERROR_FAILED, "cannot watch %s: %s", port->path,
				 strerror(-r));
	}
	port->has_host = port->is_device;
	return 0;
}

static void try_later(struct port *port, const struct error *cause)
{
	if (!port->failure_logged)
		log_warning("kit: %s; trying again every second", cause->message);
	port->failure_logged = true;
	timer_set_after(&port->retry_timer, PORT_RETRY_US);
}

static void attach_or_try_later(void *userdata)
{
	struct port *port = userdata;
	struct error error;

	if (attach(port, &error) < 0)
		try_later(port, &error);
}

int port_new(sd_event *loop, const char *path, bool is_device, void (*on_activity)(void *userdata),
	     void *userdata, struct port **ret, struct error *error)
{
	AUTO(port_free) struct port *port = malloc(sizeof(*port));
	int r = 0;

	if (!port)
		return error_no_memory(error);
	*port = (struct port){ loop, strdup(path), is_device, on_activity, userdata, -1, PTY_NONE };
	if (!port->path || timer_init(&port->retry_timer, loop, attach_or_try_later, port) < 0)
		return error_no_memory(error);
	if (is_device)
		attach_or_try_later(port);
	else
		r = attach(port, error);
	if (r < 0)
		return r;
	if (port->fd >= 0)
		log_info("kit: serving %s", path);
	*ret = TAKE(port);
	return 0;
}

void port_free(struct port *port)
{
	if (!port)
		return;
	detach(port);
	timer_destroy(&port->retry_timer);
	free(port->path);
	free(port);
}

bool port_is(const struct port *port, const char *path, bool is_device)
{
	return port->is_device == is_device && strcmp(port->path, path) == 0;
}

bool port_has_host(const struct port *port)
{
	return port->has_host;
}

static enum line_state fetch(struct port *port, struct buffer *input, size_t limit)
{
	while (input->size < limit && buffer_reserve(input, READ_SIZE) == 0) {
		ssize_t size = read(port->fd, input->data + input->size, READ_SIZE);

		if (size <= 0)
			return size < 0 && errno == EAGAIN ? LINE_EMPTY : LINE_HUNG_UP;
		buffer_commit(input, size);
	}
	return LINE_MORE;
}

static struct reception receive_from_device(struct port *port, struct buffer *input)
{
	enum line_state state = fetch(port, input, PORT_INPUT_BYTES);
	struct error error;

	if (state == LINE_MORE && tty_is_hung_up(port->fd))
		state = LINE_HUNG_UP;
	/* Some devices open well and then hang up at once, so opening is not yet recovery. */
	if (state != LINE_HUNG_UP) {
		if (port->failure_logged)
			log_info("kit: serving %s", port->path);
		port->failure_logged = false;
		return (struct reception){ .more = state == LINE_MORE };
	}
	detach(port);
	error_format(&error, ERROR_OFFLINE, "%s has gone", port->path);
	try_later(port, &error);
	return (struct reception){ .host_left = true, .left_at = input->size };
}

/*
 * The stream does not mark where one host's bytes end. If nobody has the terminal open, all are the
 * old host's. If the next came before we saw that one go, those that can only be the rest of a
 * command are, and the new host gets the others.
 */
static struct reception receive_from_pty(struct port *port, struct buffer *input)
{
	size_t known = input->size;
	enum line_state state = fetch(port, input, PORT_INPUT_BYTES);
	bool had_host = port->has_host, replaced = pty_take_arrival(&port->pty) && had_host;

	port->has_host = !tty_is_hung_up(port->fd);
	if (port->has_host && !replaced)
		return (struct reception){ .more = state == LINE_MORE };

	state = fetch(port, input, PORT_INPUT_BYTES_MAX);
	if (state != LINE_MORE)
		port->has_host = state == LINE_EMPTY;
	if (port->has_host)
		pty_take_arrival(&port->pty);
	if (!had_host && (port->has_host || input->size == known))
		return (struct reception){ .more = state == LINE_MORE };

	while (known < input->size && (state == LINE_HUNG_UP || !kit_is_start(input->data[known])))
		known++;
	/* The reading stopped for want of room, and the command that it stopped in goes on. */
	if (state == LINE_MORE && known == input->size)
		return (struct reception){ .more = true };
	/* A host that asked for the terminal alone leaves it shut to all but root. */
	if (pty_tidy(&port->pty, port->has_host) == -EBUSY && !port->has_host)
		attach_or_try_later(port);
	return (struct reception){ state == LINE_MORE, true, known };
}

struct reception port_receive(struct port *port, struct buffer *input)
{
	if (port->fd < 0)
		return (struct reception){ 0 };
	return port->is_device ? receive_from_device(port, input) : receive_from_pty(port, input);
}

void port_send(struct port *port, struct buffer *output)
{
	ssize_t size;

	/* Even a write that finds no room makes an edge, and with unread input that would spin the
	 * loop. Other failures show as a hang-up in port_receive(). */
	while (output->size > 0 && tty_has_room(port->fd) &&
	       (size = write(port->fd, output->data, output->size)) > 0)
		buffer_drop_front(output, size);
}
