/* SPDX-License-Identifier: MIT */
#pragma once

#include <oledd/oledd.h>
#include <sys/queue.h>

#include "base/buffer.h"
#include "base/cleanup.h"
#include "base/error.h"

#define CLIENT_REQUESTS_MAX 1024
#define CLIENT_EVENT_BYTES_MAX (4 * MIB) /* received, but not yet dispatched */
#define CLIENT_LINE_MAX (16 * KIB)
#define CLIENT_REPLY_MAX (256 * MIB)

#define DISCONNECTED "Disconnected"

/* Unlike struct error, this carries codes that are newer than the library. */
struct failure {
	int result; /* 0 for none */
	char code[32];
	char message[512];
};

/* A request with its reply, or an event. */
struct message {
	STAILQ_ENTRY(message) link;
	bool is_event;
	struct buffer line;

	const uint8_t *payload; /* the caller's */
	size_t payload_size;
	size_t sent; /* of the line and the payload together */

	bool answered;
	struct buffer data;
	struct failure *failure; /* NULL unless the reply was an error */

	bool blocking; /* oledd_call() owns it, and waits for @done */
	bool done;
	oledd_reply_fn on_reply;
	void *userdata;
};

STAILQ_HEAD(message_queue, message);

struct oledd {
	int socket_fd;
	int wake_fd;  /* readable while there is work that the socket would not show */
	int epoll_fd; /* both of those, as one descriptor for the caller */
	bool watching_output;
	bool awake;
	int timeout_ms;

	struct message_queue waiting; /* for their replies, oldest first */
	struct message *unsent;	      /* the first of them with bytes left to send */
	struct message_queue ready;   /* for their callbacks */
	size_t request_count;
	size_t event_bytes;
	uint64_t progress; /* grows as requests and replies move, but not with events */

	struct buffer input;
	size_t data_left; /* of the reply to the oldest request */

	oledd_event_fn on_event;
	void *event_userdata;
	bool in_callback;
	bool closed;

	struct failure broken; /* why the connection is of no more use */
	struct failure latest;
};

/* Returns @result. */
int failure_set(struct failure *failure, int result, const char *code, const char *format, ...)
	PRINTF_LIKE(4, 5);
#define failure_from_code(failure, code, ...)                                              \
	(failure_set(failure, error_code_errno(code), error_code_name(code), __VA_ARGS__), \
	 error_code_errno(code))

void message_free(struct message *message);
DEFINE_AUTO(struct message *, message_free)
/* The outcome of a finished request. A failure becomes the handle's latest. */
int message_result(struct oledd *oledd, const struct message *request);

/* Gives the connection up, for the reason in oledd->broken, and finishes every request. */
void connection_break(struct oledd *oledd);
#define connection_lose(oledd, result, ...) \
	(failure_set(&(oledd)->broken, result, DISCONNECTED, __VA_ARGS__), connection_break(oledd))
/* Makes the caller's descriptor tell the truth. Every entry point ends with this. */
void connection_update_fd(struct oledd *oledd);

/* Neither of these blocks or runs a callback. */
void wire_send(struct oledd *oledd);
void wire_receive(struct oledd *oledd);
/* Takes the oldest request out of oledd->waiting. */
void wire_finish_request(struct oledd *oledd);

void event_deliver(struct oledd *oledd, char *line);

static inline size_t event_cost(const struct message *event)
{
	return sizeof(*event) + event->line.capacity;
}
