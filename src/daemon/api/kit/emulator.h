/* SPDX-License-Identifier: MIT */
#pragma once

#include "kit/reply.h"
#include "service/request.h"

/* Spells the kit's commands as requests, and says which events the kit reports. */

/* @error is NULL on success. */
typedef void (*emulator_done_fn)(const struct error *error, void *userdata);

struct kit_emulator {
	struct service *service;
	struct session *session;
	emulator_done_fn done;
	void *userdata;
	struct buffer reply; /* the data of the last command's */

	enum kit_operation operation; /* under way */
	enum kit_part part;	      /* of a picture that it reads */
	/* As the host sent them, in its dialect. */
	uint16_t paper;
	uint16_t ink;
	uint16_t line_color;
};

int emulator_init(struct kit_emulator *emulator, struct service *service, emulator_done_fn done,
		  void *userdata);
/* Also for one that is all zero. A write that has begun is still made. */
void emulator_destroy(struct kit_emulator *emulator);

/* One at a time. Calls @done once, perhaps before it returns, and keeps no hold on @command. */
void emulator_run(struct kit_emulator *emulator, const struct kit_command *command);

/* Of size 0 for an event that the kit would not report. */
struct kit_report emulator_report(const struct kit_emulator *emulator, const struct event *event);
