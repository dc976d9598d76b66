/* SPDX-License-Identifier: MIT */
#include <sys/socket.h>

#include "base/parse.h"
#include "base/words.h"
#include "liboledd/connection.h"

#define READ_SIZE (64 * KIB)

void wire_finish_request(struct oledd *oledd)
{
	struct message *request = STAILQ_FIRST(&oledd->waiting);

	STAILQ_REMOVE_HEAD(&oledd->waiting, link);
	request->done = true;
	oledd->progress++;
	if (!request->blocking)
		STAILQ_INSERT_TAIL(&oledd->ready, request, link);
}

/* The daemon may refuse a request from its first line. The payload must still follow, to keep the
 * framing, so the caller cannot have it back until then. */
static void finish_if_complete(struct oledd *oledd)
{
	const struct message *request = STAILQ_FIRST(&oledd->waiting);

	if (request && request->answered && request != oledd->unsent)
		wire_finish_request(oledd);
}

static ssize_t send_some(int fd, const struct message *request)
{
	size_t in_line = MIN(request->sent, request->line.size);
	size_t in_payload = request->sent - in_line;
	struct iovec parts[2] = { { request->line.data + in_line, request->line.size - in_line } };
	struct msghdr header = { .msg_iov = parts, .msg_iovlen = ARRAY_SIZE(parts) };

	if (request->payload)
		parts[1] = (struct iovec){ (void *)(request->payload + in_payload),
					   request->payload_size - in_payload };
	return sendmsg(fd, &header, MSG_NOSIGNAL);
}

void wire_send(struct oledd *oledd)
{
	while (oledd->unsent) {
		struct message *request = oledd->unsent;
		ssize_t n = send_some(oledd->socket_fd, request);

		if (n < 0 && (errno == EAGAIN || errno == EINTR))
			return;
		if (n < 0) {
			/* What the daemon said before it left explains more than EPIPE does, so
			 * read on to the end, which this makes sure of. */
			shutdown(oledd->socket_fd, SHUT_RDWR);
			oledd->unsent = NULL;
		} else {
			oledd->progress++;
			request->sent += n;
			if (request->sent == request->line.size + request->payload_size)
				oledd->unsent = STAILQ_NEXT(request, link);
		}
		finish_if_complete(oledd);
	}
}

static void lose_to_nonsense(struct oledd *oledd, const char *what)
{
	connection_lose(oledd, -EPROTO, "the other end does not speak oledd's protocol: %s", what);
}

static void lose_to_no_memory(struct oledd *oledd)
{
	connection_lose(oledd, -ENOMEM, "out of memory");
}

static void take_event(struct oledd *oledd, const char *line)
{
	AUTO(message_free) struct message *event = NULL;

	if (!oledd->on_event)
		return;
	event = calloc(1, sizeof(*event));
	if (!event || buffer_append(&event->line, line, strlen(line)) < 0) {
		lose_to_no_memory(oledd);
		return;
	}
	if (oledd->event_bytes + event_cost(event) > CLIENT_EVENT_BYTES_MAX) {
		connection_lose(oledd, -ENOBUFS, "too many events wait for oledd_dispatch()");
		return;
	}
	event->is_event = true;
	oledd->event_bytes += event_cost(event);
	STAILQ_INSERT_TAIL(&oledd->ready, event, link);
	event = NULL;
}

static void take_error(struct oledd *oledd, struct message *request, const struct words *words)
{
	const char *code = words->arguments[1];
	const char *text = words->argument_count > 2 ? words->arguments[2] : code;
	int result = error_code_errno(error_code_from_name(code));

	/* An error that answers nothing is the daemon turning the connection away. */
	if (!request) {
		failure_set(&oledd->broken, result, code, "%s", text);
		connection_break(oledd);
		return;
	}
	request->failure = malloc(sizeof(*request->failure));
	if (!request->failure) {
		lose_to_no_memory(oledd);
		return;
	}
	failure_set(request->failure, result, code, "%s", text);
	request->answered = true;
}

static void take_ok(struct oledd *oledd, struct message *request, const struct words *words)
{
	const char *size_text = words_option(words, "size");
	int size = 0;

	if (!request)
		lose_to_nonsense(oledd, "a reply to no request");
	else if (size_text && parse_int(size_text, 0, CLIENT_REPLY_MAX, &size, NULL) < 0)
		lose_to_nonsense(oledd, "a reply of an impossible size");
	else if (size == 0)
		request->answered = true;
	else if (buffer_reserve(&request->data, size) < 0)
		lose_to_no_memory(oledd);
	else
		oledd->data_left = size;
}

static void take_line(struct oledd *oledd, char *line)
{
	static const char event[] = "event ";
	struct message *request = STAILQ_FIRST(&oledd->waiting);
	struct words words;

	if (strncmp(line, event, strlen(event)) == 0) {
		take_event(oledd, line + strlen(event));
		return;
	}
	if (request && request->answered)
		request = NULL;
	if (words_split(line, &words, NULL) < 0 || words.argument_count == 0)
		lose_to_nonsense(oledd, "a line that cannot be read");
	else if (strcmp(words.arguments[0], "ok") == 0)
		take_ok(oledd, request, &words);
	else if (strcmp(words.arguments[0], "error") == 0 && words.argument_count > 1)
		take_error(oledd, request, &words);
	else
		lose_to_nonsense(oledd, "neither a reply nor an event");
}

/* Returns the number of bytes used: 0 if more are needed. */
static size_t take_some(struct oledd *oledd, uint8_t *bytes, size_t size)
{
	struct message *request = STAILQ_FIRST(&oledd->waiting);
	uint8_t *end;

	if (oledd->data_left > 0) {
		size = MIN(size, oledd->data_left);
		buffer_append(&request->data, bytes, size);
		oledd->data_left -= size;
		oledd->progress++;
		request->answered = oledd->data_left == 0;
		return size;
	}
	end = memchr(bytes, '\n', MIN(size, CLIENT_LINE_MAX));
	if (!end) {
		if (size >= CLIENT_LINE_MAX)
			lose_to_nonsense(oledd, "a line without an end");
		return 0;
	}
	*end = '\0';
	take_line(oledd, (char *)bytes);
	return end + 1 - bytes;
}

void wire_receive(struct oledd *oledd)
{
	struct buffer *input = &oledd->input;
	size_t at = 0, used = 1;
	ssize_t n;

	if (oledd->broken.result)
		return;
	if (buffer_reserve(input, READ_SIZE) < 0) {
		lose_to_no_memory(oledd);
		return;
	}
	n = recv(oledd->socket_fd, input->data + input->size, READ_SIZE, 0);
	if (n < 0 && (errno == EAGAIN || errno == EINTR))
		return;
	if (n <= 0) {
		connection_lose(oledd, -ECONNRESET, "the daemon closed the connection");
		return;
	}
	buffer_commit(input, n);

	for (; at < input->size && used > 0 && !oledd->broken.result; at += used) {
		used = take_some(oledd, input->data + at, input->size - at);
		finish_if_complete(oledd);
	}
	buffer_drop_front(input, at);
}
