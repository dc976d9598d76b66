/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/backoff.h"
#include "board/wiring.h"

/* Before and after the end of a reset pulse; the makers ask for 3 us. */
#define RESET_US 10
/* A rocker stays in reset this long after VCC is steady; NKK asks for 1 ms and 3 us. */
#define ROCKER_HOLD_US 1100
/* Assumed: from the VDD enable to a steady voltage. */
#define VDD_SETTLE_US (10 * US_PER_MS)
/* For a line or a device that has failed. */
#define BOARD_BACKOFF ((struct backoff){ 20 * US_PER_MS, 2 * US_PER_SECOND })

/* From VCC off to VDD off. */
static inline uint64_t vcc_decay_us(const struct wiring_panel *panel)
{
	return panel->part->controller == CONTROLLER_ROCKER ? US_PER_SECOND : 100 * US_PER_MS;
}
