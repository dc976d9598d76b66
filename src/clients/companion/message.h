/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/words.h"

/* Room for the largest picture that a layout asks for. */
#define MESSAGE_SIZE_MAX (512 * KIB)

/* A line from Companion: a command, perhaps OK or ERROR, and NAME=value fields. */
struct message {
	const char *command; /* "" if the line has none */
	const char *echo;    /* all that follows PING, which has no fields */
	struct words words;
	/* Empty, or why the line could not be read to its end. The words before that count. */
	struct error damage;
};

typedef void (*message_fn)(const struct message *message, void *userdata);

/* Cuts a stream into messages. Set the first three; buffer_clear() the line to start afresh. */
struct message_reader {
	size_t limit; /* of a line; what is beyond it is dropped */
	message_fn on_message;
	void *userdata;
	struct buffer line;
};

/* A message is valid only during the call that delivers it. Returns 0 or -ENOMEM. */
int message_reader_feed(struct message_reader *reader, const char *bytes, size_t size);

/* The value of a field; "" if there is none. */
const char *message_field(const struct message *message, const char *name);
/* Whether the command is followed by @outcome, which is "OK" or "ERROR". */
bool message_says(const struct message *message, const char *outcome);

#define API_VERSION(major, minor) (1000 * (major) + (minor))
/* The API_VERSION() that a BEGIN states, or 0. */
int message_api_version(const struct message *message);
