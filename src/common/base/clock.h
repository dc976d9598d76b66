/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdint.h>

#define US_PER_MS UINT64_C(1000)
#define US_PER_SECOND (1000 * US_PER_MS)
#define US_PER_MINUTE (60 * US_PER_SECOND)
#define US_PER_HOUR (60 * US_PER_MINUTE)
#define US_PER_DAY (24 * US_PER_HOUR)

/* A deadline that never comes, or a duration that never ends. */
#define NEVER UINT64_MAX

/* CLOCK_MONOTONIC, the clock of every time in this project. */
uint64_t clock_now_us(void);
void clock_sleep_until(uint64_t deadline_us);

/* A sum in which NEVER stays NEVER. */
static inline uint64_t clock_add(uint64_t time_us, uint64_t duration_us)
{
	return duration_us > NEVER - time_us ? NEVER : time_us + duration_us;
}
