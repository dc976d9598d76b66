/* SPDX-License-Identifier: MIT */
#include "api/socket/connection.h"

#include <fcntl.h>
#include <sys/socket.h>

#include "api/access.h"
#include "api/socket/framing.h"
#include "api/socket/output.h"
#include "base/quota.h"
#include "service/request.h"

#define INPUT_MAX (2 * REQUEST_LINE_MAX)
/* Then the other clients have their turn. */
#define REQUESTS_PER_TURN 16

/* Where the bytes after a request's line go: into memory, into a pipe, or nowhere. */
struct payload {
	uint64_t left;
	struct request *request; /* not submitted until its memory is full */
	uint8_t *next;
	sd_event_source *pipe;
};

struct connection {
	LIST_ENTRY(connection) entry;
	struct service *service;
	struct session *session;
	struct inquiry *inquiry;
	struct listener listener;
	int fd;
	sd_event_source *source;
	struct timer resume_timer;
	struct timer stall_timer;
	uint64_t progress_us;

	struct buffer input;
	size_t input_used;
	bool input_ended;
	bool hung_up;
	bool lost; /* see request_line.lost */
	struct framing framing;
	struct payload payload;
	bool awaiting_reply;
	bool advancing;
	struct output output;
};

static void advance(struct connection *connection);

static void drop_rest_of_payload(struct payload *payload)
{
	request_free(TAKE(payload->request));
	payload->pipe = sd_event_source_disable_unref(payload->pipe);
}

static void connection_free(struct connection *connection)
{
	LIST_REMOVE(connection, entry);
	inquiry_cancel(connection->inquiry);
	listener_remove(&connection->listener);
	drop_rest_of_payload(&connection->payload);
	session_close(connection->session);
	timer_destroy(&connection->resume_timer);
	timer_destroy(&connection->stall_timer);
	sd_event_source_disable_unref(connection->source);
	close(connection->fd);
	buffer_clear(&connection->input);
	output_destroy(&connection->output);
	free(connection);
}

static size_t input_left(const struct connection *connection)
{
	return connection->input.size - connection->input_used;
}

static bool wants_input(const struct connection *connection)
{
	return !connection->inquiry && !connection->input_ended && !connection->lost &&
	       !connection->output.overflowed && input_left(connection) < INPUT_MAX;
}

/* Whether it holds memory that a silent client must not keep. */
static bool can_stall(const struct connection *connection)
{
	return connection->payload.request || connection->output.charged > 0 ||
	       connection->output.overflowed;
}

static void flush_and_watch(struct connection *connection)
{
	uint32_t events = wants_input(connection) ? EPOLLIN : 0;

	if (output_flush(&connection->output, connection->fd))
		connection->progress_us = clock_now_us();
	if (output_unsent(&connection->output) > 0)
		events |= EPOLLOUT;
	sd_event_source_set_io_events(connection->source, events);
	/* A hang-up is reported whatever is asked for, and would spin the loop. */
	sd_event_source_set_enabled(connection->source, events == 0 && connection->hung_up
								? SD_EVENT_OFF
								: SD_EVENT_ON);
	if (can_stall(connection))
		timer_set_no_later(&connection->stall_timer,
				   connection->progress_us + PAYLOAD_SILENCE_US);
}

/* For callbacks from the service, which must not be given the next request from inside them. */
static void send_and_resume_later(struct connection *connection, bool may_go_on)
{
	if (connection->advancing)
		return;
	flush_and_watch(connection);
	if (!wants_input(connection) || (may_go_on && input_left(connection) > 0))
		timer_set(&connection->resume_timer, 0);
}

static void on_reply(const struct error *error, struct buffer *data, void *userdata)
{
	struct connection *connection = userdata;

	connection->awaiting_reply = false;
	connection->progress_us = clock_now_us();
	drop_rest_of_payload(&connection->payload);
	output_add_reply(&connection->output, error, data);
	send_and_resume_later(connection, true);
}

static void on_event(const struct event *event, void *userdata)
{
	struct connection *connection = userdata;

	if (!event_is_for(event, connection->session) || connection->output.overflowed)
		return;
	output_add_event(&connection->output, event, connection->session);
	if (connection->output.overflowed)
		connection->progress_us = clock_now_us();
	send_and_resume_later(connection, !connection->awaiting_reply);
}

static void submit(struct connection *connection, struct request *request)
{
	connection->awaiting_reply = true;
	request_submit(request, on_reply, NULL, connection);
}

static int on_pipe_room(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
			void *userdata)
{
	advance(userdata);
	return 0;
}

static int open_pipe(struct connection *connection, struct request *request, struct error *error)
{
	struct payload *payload = &connection->payload;
	int ends[2];

	if (pipe2(ends, O_CLOEXEC | O_NONBLOCK) < 0)
		return error_set(error, ERROR_BUSY, "cannot make a pipe: %s", strerror(errno));
	if (sd_event_add_io(connection->service->loop, &payload->pipe, ends[1], EPOLLOUT,
			    on_pipe_room, connection) < 0) {
		close(ends[0]);
		close(ends[1]);
		return error_no_memory(error);
	}
	sd_event_source_set_io_fd_own(payload->pipe, true);
	sd_event_source_set_enabled(payload->pipe, SD_EVENT_OFF);
	return request_stream_payload(request, ends[0], payload->left, error);
}

static int begin_request(struct connection *connection, struct request_line *line)
{
	struct payload *payload = &connection->payload;
	struct error *error = &line->error;
	int r;

	payload->request = request_new(connection->session, &line->words);
	if (!payload->request)
		return error_no_memory(error);
	r = request_check(payload->request, line->payload_size, error);
	if (r < 0)
		return r;

	if (payload->left > PAYLOAD_HELD_MAX) {
		r = open_pipe(connection, payload->request, error);
		if (r < 0)
			return r;
	} else if (line->payload_size >= 0) {
		payload->next = request_hold_payload(payload->request, payload->left, error);
		if (!payload->next)
			return -ENOMEM;
		if (payload->left > 0)
			return 0;
	}
	submit(connection, TAKE(payload->request));
	return 0;
}

static void refuse(struct connection *connection, enum error_code code, const char *message)
{
	struct error error;

	error_format(&error, code, "%s", message);
	on_reply(&error, NULL, connection);
}

/* Returns false when it must wait. */
static bool take_line(struct connection *connection)
{
	uint8_t *bytes = connection->input.data + connection->input_used;
	struct request_line line;
	size_t used = framing_read(&connection->framing, bytes, input_left(connection), &line);

	if (used == 0 && connection->input_ended) {
		connection->input_used = connection->input.size;
		refuse(connection, ERROR_BAD_REQUEST, "the last line has no newline");
	}
	connection->input_used += used;
	connection->lost = line.lost;
	connection->payload.left = MAX(line.payload_size, 0);
	if (line.kind == LINE_IS_BAD ||
	    (line.kind == LINE_IS_REQUEST && begin_request(connection, &line) < 0))
		on_reply(&line.error, NULL, connection);
	return used > 0;
}

/* Returns false when it must wait. */
static bool take_payload(struct connection *connection)
{
	struct payload *payload = &connection->payload;
	const uint8_t *bytes = connection->input.data + connection->input_used;
	size_t size = MIN(payload->left, input_left(connection));

	if (payload->request) {
		memcpy(payload->next, bytes, size);
		payload->next += size;
	} else if (payload->pipe) {
		ssize_t n = write(sd_event_source_get_io_fd(payload->pipe), bytes, size);

		if (n < 0 && errno == EAGAIN) {
			sd_event_source_set_enabled(payload->pipe, SD_EVENT_ONESHOT);
			return false;
		}
		if (n < 0)
			drop_rest_of_payload(payload);
		size = MAX(n, 0);
	}
	connection->input_used += size;
	payload->left -= size;
	if (payload->left == 0 && payload->request)
		submit(connection, TAKE(payload->request));
	else if (payload->left == 0)
		drop_rest_of_payload(payload);
	return true;
}

static bool may_begin_request(const struct connection *connection)
{
	return !connection->awaiting_reply && !connection->lost && !connection->output.overflowed &&
	       output_unsent(&connection->output) < REPLIES_QUEUED_MAX;
}

static void take_input(struct connection *connection)
{
	int budget = REQUESTS_PER_TURN;

	while (input_left(connection) > 0) {
		if (connection->payload.left > 0) {
			if (!take_payload(connection))
				return;
		} else if (!may_begin_request(connection)) {
			return;
		} else if (budget-- == 0) {
			timer_set(&connection->resume_timer, 0);
			return;
		} else if (!take_line(connection)) {
			break;
		}
	}
	if (connection->input_ended && connection->payload.request)
		refuse(connection, ERROR_BAD_REQUEST, "the payload is shorter than its size=");
	else if (connection->input_ended)
		drop_rest_of_payload(&connection->payload);
}

static bool is_finished(const struct connection *connection)
{
	/* A subscriber may close its sending half and go on listening. */
	bool listens = session_events(connection->session) != 0 && !connection->hung_up &&
		       !connection->output.broken;

	if (output_unsent(&connection->output) > 0)
		return false;
	if (connection->lost || connection->output.overflowed)
		return true;
	return connection->input_ended && input_left(connection) == 0 &&
	       !connection->awaiting_reply && !listens;
}

static void advance(struct connection *connection)
{
	bool was_held_up;

	connection->advancing = true;
	take_input(connection);
	connection->advancing = false;

	was_held_up = !may_begin_request(connection);
	flush_and_watch(connection);
	if (is_finished(connection))
		connection_free(connection);
	else if (was_held_up && may_begin_request(connection))
		timer_set(&connection->resume_timer, 0);
}

static void receive(struct connection *connection)
{
	struct buffer *input = &connection->input;
	size_t room;
	ssize_t n;

	buffer_drop_front(input, connection->input_used);
	connection->input_used = 0;
	room = INPUT_MAX - input->size;
	if (buffer_reserve(input, room) < 0) {
		connection->lost = true;
		return;
	}
	n = recv(connection->fd, input->data + input->size, room, MSG_DONTWAIT);
	if (n > 0) {
		buffer_commit(input, n);
		connection->progress_us = clock_now_us();
	} else if (n == 0 || (errno != EAGAIN && errno != EINTR)) {
		connection->input_ended = true;
	}
}

static int on_socket(UNUSED sd_event_source *source, UNUSED int fd, uint32_t events, void *userdata)
{
	struct connection *connection = userdata;

	/* What a client sent before it left is still carried out. */
	if (events & (EPOLLHUP | EPOLLERR)) {
		connection->hung_up = true;
		output_break(&connection->output);
		session_depart(connection->session);
	}
	if ((events & ~EPOLLOUT) && wants_input(connection))
		receive(connection);
	advance(connection);
	return 0;
}

static void on_resume(void *userdata)
{
	advance(userdata);
}

static void on_stall_timer(void *userdata)
{
	struct connection *connection = userdata;
	bool stalled = can_stall(connection) &&
		       clock_now_us() >= connection->progress_us + PAYLOAD_SILENCE_US;

	if (stalled && !connection->payload.request) {
		connection_free(connection);
		return;
	}
	if (stalled)
		refuse(connection, ERROR_TIMEOUT, "the payload stopped short of its size=");
	advance(connection);
}

static void on_verdict(enum verdict verdict, void *userdata)
{
	struct connection *connection = userdata;

	connection->inquiry = NULL;
	connection->lost = verdict != VERDICT_ALLOWED;
	if (connection->lost)
		refuse(connection, ERROR_ACCESS_DENIED, ACCESS_REFUSAL);
	advance(connection);
}

int connections_add(struct connections *connections, struct service *service, int fd,
		    const uid_t *stranger)
{
	struct connection *connection = calloc(1, sizeof(*connection));
	int r = -ENOMEM;

	if (!connection) {
		close(fd);
		return r;
	}
	LIST_INSERT_HEAD(&connections->list, connection, entry);
	connection->service = connection->output.service = service;
	connection->fd = fd;
	connection->session = session_new(service, FRONT_END_SOCKET);

	if (connection->session)
		r = timer_init(&connection->resume_timer, service->loop, on_resume, connection);
	if (r >= 0)
		r = timer_init(&connection->stall_timer, service->loop, on_stall_timer, connection);
	if (r >= 0)
		r = sd_event_add_io(service->loop, &connection->source, fd, EPOLLIN, on_socket,
				    connection);
	if (r >= 0 && stranger) {
		connection->inquiry = inquiry_start(service->jobs, connections->our_group,
						    *stranger, on_verdict, connection);
		r = connection->inquiry ? 0 : -EBUSY;
	}
	if (r < 0) {
		connection_free(connection);
		return r;
	}
	connection->listener = (struct listener){ on_event, connection };
	service_add_listener(service, &connection->listener);
	return 0;
}

void connections_close_all(struct connections *connections)
{
	while (!LIST_EMPTY(&connections->list)) {
		struct connection *connection = LIST_FIRST(&connections->list);

		output_flush(&connection->output, connection->fd);
		connection_free(connection);
	}
}
