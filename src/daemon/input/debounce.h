/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "base/clock.h"

/* Believes the first edge at once, ignores the chatter after it, and then looks at the level. */
struct debounce {
	uint64_t window_us;
	uint64_t window_end_us;
	bool in_window;
	bool closed;
};

/* These return whether @closed changed. */
bool debounce_edge(struct debounce *debounce, bool closed, uint64_t time_us);
/* Call at the deadline, with the level as it is then: edges can be lost. */
bool debounce_settle(struct debounce *debounce, bool closed, uint64_t now_us);

uint64_t debounce_deadline(const struct debounce *debounce);
