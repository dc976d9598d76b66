/* SPDX-License-Identifier: MIT */
#pragma once

#include <json.h>
#include <systemd/sd-event.h>

#include "web/exchange.h"

#define STREAM_BACKLOG_MAX (64 * KIB)

/* Server-sent events to one browser. To embed in its owner, and not to move. */
struct stream {
	/* It has caught up after being behind. */
	void (*drained)(void *userdata);
	/* The connection is over, however that came about. May free the owner. */
	void (*closed)(void *userdata);
	void *userdata;

	struct peer peer;
	sd_event_source *hangup;
	struct buffer backlog;
	bool ended;
};

/* Answers @exchange. Whatever happens, @closed is called exactly once, perhaps from here. */
void stream_open(struct stream *stream, sd_event *loop, struct exchange *exchange);
/* @closed follows on a later turn of the loop. */
void stream_end(struct stream *stream);

/* Queues one event without limit: it is for the owner to hold back while the stream is behind. */
void stream_send(struct stream *stream, const char *name, struct json_object *data);

static inline bool stream_is_behind(const struct stream *stream)
{
	return stream->backlog.size >= STREAM_BACKLOG_MAX;
}
