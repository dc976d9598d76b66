/* SPDX-License-Identifier: MIT */
#pragma once

#include "driver/planner.h"
#include "sim/simulator.h"

/* One powered part, driven by the real planner and driver, in a simulator where no time passes
 * but the waits that the driver asks for. These abort when out of memory. */
struct stand;

struct spending {
	uint64_t bus_ns;
	uint64_t settle_ns;
};

/* The part at its fastest clock, with its own chip select and spidev's usual buffer. */
struct cost_model usual_cost(const struct part *part);

/* Shows black. */
struct stand *stand_new(const struct part *part, const struct cost_model *cost);
void stand_free(struct stand *stand);
DEFINE_AUTO(struct stand *, stand_free)

struct spending stand_show(struct stand *stand, const struct frame *frame);
/* NULL if the glass is exactly @frame and the part has never objected; else what is wrong. */
const char *stand_fault(struct stand *stand, const struct frame *frame);
