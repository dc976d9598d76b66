/* SPDX-License-Identifier: MIT */
#pragma once

#include "driver/planner.h"

/* The panel is left alone for this long after a fill, a clear or a copy. */
#define SETTLE_NS 3000000
/* Settling also costs a wake-up, so even on a full bus it is not taken for a trifle. */
#define SHARERS_MAX 16U

/* What the drivers' messages take on the bus, in nanoseconds. What every update pays alike, its
 * last chip select and the SSD0323's NOP, is left out. */
struct prices {
	int64_t byte_ns;
	int64_t message_ns;
	int64_t message_max;
	int64_t window_ns;  /* all of a write but its pixels and their messages */
	int64_t placing_ns; /* the share of that which a repeat of the last window is spared */
	int64_t select_ns;
	int64_t settle_ns; /* what a command's settling counts as */
	int64_t window_cpu_ns;
	int64_t depths_ns; /* the most that a plan spends on changing the colour depth */
};

/* The same as a straight line, which is what the searches can work with. */
struct rates {
	int64_t window_ns;
	int64_t byte_ns;
};

struct prices prices_for(const struct cost_model *cost);
struct rates prices_rates(const struct prices *prices);
/* Rates that also count the CPU which each window's messages take. Near the best cover, far fewer
 * windows take hardly longer. */
struct rates prices_thrifty_rates(const struct prices *prices);
int64_t price_of_write(const struct prices *prices, int64_t bytes);
/* Without the settling. */
int64_t price_of_command(const struct prices *prices, enum step_kind kind);
