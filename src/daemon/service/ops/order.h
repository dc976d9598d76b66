/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/operation.h"

/* A request's way to a layer: a source is made for each kind of panel that it names, and all are
 * then put up at one instant. */

#define PLACEMENT_OPTIONS "for layer owned wake"

/* What is needed of a panel, copied, so that its source can be made off the loop. */
struct target {
	uint64_t panel_id;
	char name[WIRING_NAME_SIZE];
	struct geometry geometry;
	struct style style;
	struct source *source;
	struct buffer warnings; /* a line for each thing that will not be seen */
};

/* Sets target->source, which is the order's even after a failure. @payload is NULL without one. */
typedef int (*make_fn)(const struct request *request, struct byte_reader *payload,
		       struct target *target, struct error *error);

struct recipe {
	make_fn make;	 /* NULL clears the layer */
	bool slow;	 /* make() runs off the loop */
	bool each_panel; /* even those of one kind get a source of their own */
};

/* The request's context. */
struct order {
	struct recipe recipe;
	struct placement placement;
	bool warns;
	struct fonts *fonts;
	atomic_size_t *decoding_memory; /* the service's */
	size_t decoded;			/* this order's share of it */
	size_t target_count;
	struct target targets[];
};

/* Does all of it, and returns as run() does. */
int order_run(struct request *request, struct recipe recipe, struct error *error);
