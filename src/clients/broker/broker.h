/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-event.h>

#include "broker/settings.h"

/* A broker that lets more than this many messages pile up unsent is given up. */
#define BROKER_BACKLOG_MAX 4096
/* An MQTT 5 broker drops a larger message instead of sending it. */
#define BROKER_PACKET_MAX (48 * MIB)

struct broker_message {
	const char *topic;
	const void *payload;
	size_t size;
	bool stale; /* retained from before, though not asked for: MQTT 3.1.1 has no way to say */
};

struct broker_handler {
	/* Each connection is a clean session: subscribe and publish anew. */
	void (*connected)(void *userdata);
	void (*message)(const struct broker_message *message, void *userdata);
	/* A connection has ended. May be NULL. */
	void (*lost)(void *userdata);
	void *userdata;
};

/* A connection that comes back by itself. Nothing is carried over from one to the next. */
struct broker;

/* Says what is missing, if this build or this machine cannot speak MQTT. */
int broker_load_library(struct error *error);

/* After that has succeeded. @settings must outlive it. */
int broker_new(sd_event *loop, const struct broker_settings *settings,
	       const struct broker_handler *handler, struct broker **ret);
void broker_free(struct broker *broker);

bool broker_is_connected(const struct broker *broker);

/* These do nothing between connections, and never call the handler. */
void broker_subscribe(struct broker *broker, const char *filter, bool wants_retained);
void broker_unsubscribe(struct broker *broker, const char *filter);
/* Has the retained messages sent once, for topics that another subscription covers. */
void broker_fetch_retained(struct broker *broker, const char *filter);
void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain);
