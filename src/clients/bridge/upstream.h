/* SPDX-License-Identifier: MIT */
#pragma once

#include <oledd/oledd.h>
#include <systemd/sd-event.h>

#include "base/buffer.h"
#include "base/error.h"
#include "base/json-value.h"

/* A subscribed connection to the daemon that comes back by itself. */
struct upstream;

/* All run from the loop, and none may free the upstream. */
struct upstream_handler {
	/* upstream_status() is new: after connecting, and after upstream_refresh(). */
	void (*status)(void *userdata);
	void (*event)(const struct oledd_event *event, void *userdata);
	/* The daemon has gone, or was not there at first. Once, until it is back. */
	void (*lost)(const char *why, void *userdata);
	void *userdata;
	const char *const *subscription; /* the request's words; NULL for a plain "subscribe" */
};

/* @path must outlive it. */
int upstream_new(sd_event *loop, const char *path, const struct upstream_handler *handler,
		 struct upstream **ret);
/* The daemon lets go of every switch that was held through it. Outstanding replies fail. */
void upstream_free(struct upstream *upstream);

/* The latest reply to "status"; NULL while the daemon is away. */
struct json_object *upstream_status(const struct upstream *upstream);
/* Asks for it again. A burst of calls costs two requests at most. */
void upstream_refresh(struct upstream *upstream);

/* oledd_send() without a payload; ERROR_OFFLINE while the daemon is away. */
int upstream_send(struct upstream *upstream, const char *const *words, const char *const *options,
		  oledd_reply_fn on_reply, void *userdata, struct error *error);

/* The same with one. */
int upstream_send_payload(struct upstream *upstream, const char *const *words,
			  const char *const *options, const struct buffer *payload,
			  oledd_reply_fn on_reply, void *userdata, struct error *error);

/* oledd_open(), with the reason in words. */
int daemon_open(const char *path, struct oledd **ret, struct error *error);
/* Copies the handle's latest failure, and returns a negative errno. */
int daemon_failure(const struct oledd *oledd, struct error *error);

/* "" for a field that the event lacks. */
static inline const char *event_text(const struct oledd_event *event, const char *name)
{
	const char *value = oledd_event_field(event, name);

	return value ? value : "";
}
