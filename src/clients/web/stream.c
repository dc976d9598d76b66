/* SPDX-License-Identifier: MIT */
#include "web/stream.h"

#include <netinet/in.h>
#include <netinet/tcp.h>

#define BLOCK_SIZE (16 * KIB)
#define KEEPALIVE_SECONDS 15
#define KEEPALIVE_PROBES 3

void stream_end(struct stream *stream)
{
	stream->hangup = sd_event_source_disable_unref(stream->hangup);
	stream->ended = true;
	peer_resume(&stream->peer);
}

/* JSON has no line ends, so no name or label can start an event of its own. */
void stream_send(struct stream *stream, const char *name, struct json_object *data)
{
	const char *text = json_object_to_json_string_ext(
		data, JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE);

	if (!data || !text ||
	    buffer_printf(&stream->backlog, "event: %s\ndata: %s\n\n", name, text) < 0)
		stream_end(stream);
	peer_resume(&stream->peer);
}

static ssize_t on_read(void *userdata, UNUSED uint64_t position, char *block, size_t room)
{
	struct stream *stream = userdata;
	size_t size = MIN(room, stream->backlog.size);
	bool was_behind = stream_is_behind(stream);

	if (stream->ended)
		return MHD_CONTENT_READER_END_WITH_ERROR;
	if (size == 0) {
		peer_suspend(&stream->peer);
		return 0;
	}
	memcpy(block, stream->backlog.data, size);
	buffer_drop_front(&stream->backlog, size);
	if (was_behind && !stream_is_behind(stream))
		stream->drained(stream->userdata);
	return (ssize_t)size;
}

static void on_closed(void *userdata)
{
	struct stream *stream = userdata;

	stream->peer.suspended = false;
	stream_end(stream);
	buffer_clear(&stream->backlog);
	stream->closed(stream->userdata);
}

/* libmicrohttpd does not watch a suspended connection. */
static int on_hangup(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
		     void *userdata)
{
	stream_end(userdata);
	return 0;
}

static void set_option(int fd, int level, int name, int value)
{
	setsockopt(fd, level, name, &value, sizeof(value));
}

static void tune_socket(int fd)
{
	/* Else the kernel would keep megabytes of old pictures for a slow browser. */
	set_option(fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, BLOCK_SIZE);
	/* A phone that leaves the network says nothing. */
	set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_SECONDS);
	set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_SECONDS);
	set_option(fd, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_PROBES);
}

void stream_open(struct stream *stream, sd_event *loop, struct exchange *exchange)
{
	int fd = MHD_get_connection_info(exchange->peer.connection,
					 MHD_CONNECTION_INFO_CONNECTION_FD)
			 ->connect_fd;
	struct MHD_Response *response = NULL;

	stream->peer = exchange->peer;
	tune_socket(fd);
	if (sd_event_add_io(loop, &stream->hangup, fd, EPOLLRDHUP, on_hangup, stream) >= 0)
		response = MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_SIZE, on_read,
							     stream, on_closed);
	if (response)
		MHD_add_response_header(response, "X-Accel-Buffering", "no");
	else
		on_closed(stream);
	exchange_respond(exchange, MHD_HTTP_OK, "text/event-stream", response);
}
