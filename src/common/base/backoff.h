/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/clock.h"
#include "base/macro.h"

/* A success does not end a back-off, for the fault may be one that comes and goes. This long
 * without a failure does. */
#define BACKOFF_FORGOTTEN_US (5 * US_PER_SECOND)

/* Doubles the wait after each failure. Set the first two; it then allows an attempt at once. */
struct backoff {
	uint64_t first_us;
	uint64_t longest_us;
	uint64_t delay_us;
	uint64_t retry_at_us;
};

/* Returns the time of the next attempt. */
static inline uint64_t backoff_fail(struct backoff *backoff, uint64_t now_us)
{
	if (now_us > backoff->retry_at_us + BACKOFF_FORGOTTEN_US)
		backoff->delay_us = 0;
	backoff->delay_us = CLAMP(2 * backoff->delay_us, backoff->first_us, backoff->longest_us);
	backoff->retry_at_us = now_us + backoff->delay_us;
	return backoff->retry_at_us;
}
