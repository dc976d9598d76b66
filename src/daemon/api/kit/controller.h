/* SPDX-License-Identifier: MIT */
#pragma once

#include "kit/reply.h"
#include "service/service.h"

/* What the kit's commands do to the service, and which of its events the kit reports. */

/* @error is NULL on success. */
typedef void (*controller_done_fn)(const struct error *error, void *userdata);

struct kit_controller {
	struct service *service;
	controller_done_fn done;
	void *userdata;
	struct buffer reply; /* the data of the last command's */

	enum kit_part uploading;
	/* As the host sent them, in its dialect. */
	uint16_t paper;
	uint16_t ink;
	uint16_t line_color;
};

void controller_init(struct kit_controller *controller, struct service *service,
		     controller_done_fn done, void *userdata);
/* Also for one that is all zero. A write that has begun is still made. */
void controller_destroy(struct kit_controller *controller);

/* One at a time. Calls @done once, perhaps before it returns, and keeps no hold on @command. */
void controller_run(struct kit_controller *controller, const struct kit_command *command);

/* Of size 0 for an event that the kit would not report. */
struct kit_report controller_report(const struct kit_controller *controller,
				    const struct event *event);
