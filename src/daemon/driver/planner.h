/* SPDX-License-Identifier: MIT */
#pragma once

#include "parts/part.h"

#define PLAN_STEPS_MAX 96
/* The SSD1331 has no busy signal: it is left alone this long after a fill, a clear or a copy. */
#define GRAPHIC_SETTLE_US 3000

enum step_kind {
	STEP_WRITE, /* the wanted pixels of the area, which is aligned to the controller's bytes */
	STEP_WRITE_256, /* the same in 256 colours; this and the rest are for the SSD1331 only */
	STEP_FILL,
	STEP_CLEAR,
	STEP_COPY,
};

/* Coordinates are the frame's. */
struct step {
	enum step_kind kind;
	struct rect area; /* of a copy, the source */
	uint16_t color;	  /* of a fill */
	int to_x;	  /* of a copy */
	int to_y;
};

/* Steps that, taken in order, turn the shown picture into the wanted one. */
struct plan {
	size_t step_count;
	struct step steps[PLAN_STEPS_MAX];
};

struct cost_model {
	const struct driver *driver;
	uint32_t clock_hz;
	size_t message_max; /* bytes in one message */
	bool gpio_select;   /* chip select costs GPIO writes */
	bool accelerate;    /* false: STEP_WRITE only */
	bool dark; /* no document says that graphic commands work while the display is off */
	bool on_i2c;
	unsigned waiting; /* other panels that want the bus */
};

/* Working memory, so that planning never allocates. It serves one plan at a time, for any panel. */
struct planner;

struct planner *planner_new(void);
void planner_free(struct planner *planner);
DEFINE_AUTO(struct planner *, planner_free)

/* A pure function of @cost and the frames. @shown is NULL if the panel's memory is unknown. */
void planner_plan(struct planner *planner, const struct cost_model *cost, const struct frame *shown,
		  const struct frame *wanted, struct plan *ret);
