/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/queue.h>

#include "base/buffer.h"
#include "base/cleanup.h"
#include "base/error.h"

#define COMMAND_PICTURE_MAX (32 * MIB)
#define COMMAND_FACE_MAX MIB
#define COMMAND_WORDS_MAX (8 * KIB)
#define COMMAND_OPTIONS_MAX 4
/* Of a daemon that takes or answers nothing. */
#define COMMAND_TIMEOUT_MS 10000

enum command_kind {
	COMMAND_IMAGE,
	COMMAND_TEXT,
	COMMAND_FILL,
	COMMAND_BRIGHTNESS,
	COMMAND_POWER,
	COMMAND_STATE,
	COMMAND_FACE,
	COMMAND_CLEAR,
	/* These have no panel: the first has the value's name in its place. */
	COMMAND_VALUE,
	COMMAND_PAGE,
	/* These only ask, and have no payload. */
	COMMAND_LIFE,
	COMMAND_LIFE_MAP,
};

/* Of the kinds that change a panel, as topics and URLs have them; ends with NULL. */
extern const char *const command_names[];

/* What a browser or an MQTT message wants of one panel. */
struct command {
	enum command_kind kind;
	char *panel;
	struct buffer
		payload; /* a picture file of any type, or text or JSON as an editor saves it */
	char *options[2 * COMMAND_OPTIONS_MAX + 1];

	/* The outcome */
	int result;
	struct error error;
	struct buffer reply;

	/* See queue.h. */
	void (*done)(const struct command *command, void *userdata);
	void *userdata;
	struct command_queue *queue;
	TAILQ_ENTRY(command) entry;
	bool running;
};

/* NULL when out of memory. */
struct command *command_new(enum command_kind kind, const char *panel);
void command_free(struct command *command);
DEFINE_AUTO(struct command *, command_free)

/* Adds an option of oledd-socket(7). */
int command_add_option(struct command *command, const char *name, const char *value,
		       struct error *error);

/* Whether a payload of @size bytes is allowed, for asking before it is taken in. */
int command_check_size(enum command_kind kind, uint64_t size, struct error *error);

/* Carries it out on a connection of its own, and sets the outcome. Blocks. */
void command_run(struct command *command, const char *socket_path);
