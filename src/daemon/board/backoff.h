/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/clock.h"
#include "base/macro.h"

#define RETRY_FIRST_US (20 * US_PER_MS)
#define RETRY_MAX_US (2 * US_PER_SECOND)
/* A success does not end a back-off, for the fault may be one that comes and goes. This does. */
#define RETRY_FORGOTTEN_US (5 * US_PER_SECOND)

/* All zero allows an attempt at once. */
struct backoff {
	uint64_t delay_us;
	uint64_t retry_at_us;
};

static inline void backoff_fail(struct backoff *backoff, uint64_t now_us)
{
	if (now_us > backoff->retry_at_us + RETRY_FORGOTTEN_US)
		backoff->delay_us = 0;
	backoff->delay_us = CLAMP(2 * backoff->delay_us, RETRY_FIRST_US, RETRY_MAX_US);
	backoff->retry_at_us = now_us + backoff->delay_us;
}
