/* SPDX-License-Identifier: MIT */
#pragma once

#include <microhttpd.h>
#include <systemd/sd-event.h>

#include "bridge/command.h"

/* A browser's connection, which can be put to sleep until there is something to say. */
struct peer {
	struct MHD_Connection *connection;
	sd_event_source
		*runner; /* runs libmicrohttpd, which would not notice a resumption itself */
	bool suspended;
};

/* Only from a callback of libmicrohttpd. */
void peer_suspend(struct peer *peer);
void peer_resume(struct peer *peer);

/* One request and its response. */
struct exchange {
	struct peer peer;
	struct command *command; /* while its payload arrives */
	size_t upload_size;

	/* Set once there is an answer. Without a response, the connection is closed. */
	unsigned status;
	struct MHD_Response *response;
};

/* The value of a query parameter; "" if it is absent. */
const char *exchange_parameter(const struct exchange *exchange, const char *name);
/* NULL if it is absent. */
const char *exchange_header(const struct exchange *exchange, const char *name);

/* These may come at once or from a later turn of the loop, and add the headers that every response
 * has. The first takes @response over, which may be NULL for want of memory. */
void exchange_respond(struct exchange *exchange, unsigned status, const char *type,
		      struct MHD_Response *response);
void exchange_reply(struct exchange *exchange, const char *type, const void *bytes, size_t size);
void exchange_fail(struct exchange *exchange, const struct error *error);

/* Gives libmicrohttpd the answer, or makes it wait for one: the result is the access handler's. */
enum MHD_Result exchange_conclude(struct exchange *exchange);
