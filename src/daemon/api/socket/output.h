/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "service/service.h"

/* Replies and events on their way to one client. Set @service and leave the rest zero. */
struct output {
	struct service *service;
	struct buffer bytes;
	size_t sent;
	size_t charged; /* for a large reply */
	uint64_t event_count;
	bool overflowed; /* the last line is queued */
	bool broken;	 /* nobody will read it: whatever is added is dropped */
};

void output_destroy(struct output *output);

void output_add_reply(struct output *output, const struct error *error, struct buffer *data);
void output_add_event(struct output *output, const struct event *event,
		      const struct session *session);
/* Sends what the socket takes without waiting, and returns whether that was anything. */
bool output_flush(struct output *output, int fd);
void output_break(struct output *output);

static inline size_t output_unsent(const struct output *output)
{
	return output->bytes.size - output->sent;
}
