/* SPDX-License-Identifier: MIT */
#pragma once

#include "broker/broker.h"
#include "deck/script.h"
#include "run/journal.h"

/* A deck's one connection to its broker. */
struct topics;

/* A message waits so long for a connection, which covers the start, and so many may. */
#define MESSAGE_WAIT_US (5 * US_PER_SECOND)
#define MESSAGES_WAITING_MAX 256

struct topics_handler {
	void (*message)(const struct broker_message *message, void *userdata);
	/* What was heard so far no longer holds. */
	void (*lost)(void *userdata);
	void *userdata;
};

/* Returns NULL when out of memory. */
struct topics *topics_new(sd_event *loop, struct journal *journal,
			  const struct topics_handler *handler);
void topics_free(struct topics *topics);

/* Gets a script ready for that, and says why it cannot run. Waits for the disk. */
int topics_prepare(struct script *script, struct error *error);
/* Takes a reference. The connection stays if the broker is the same. */
void topics_set_script(struct topics *topics, struct script *script);
/* Has what the broker retains for a topic sent, and all that follows. */
void topics_listen(struct topics *topics, const char *topic);
/* @origin is "FILE:LINE", for the log. */
int topics_publish(struct topics *topics, const char *topic, const char *payload,
		   const char *origin, struct error *error);
