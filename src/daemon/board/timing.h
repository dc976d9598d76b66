/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/backoff.h"
#include "driver/driver.h"

/* From the end of a reset pulse to VCC; the makers ask for 3 us. */
#define AFTER_RESET_US 10
/* A part that powers up in reset stays there this long after VCC is steady; NKK asks for 1 ms and 3
 * us. */
#define RESET_HOLD_US 1100
/* Assumed: from the VDD enable to a steady voltage. */
#define VDD_SETTLE_US (10 * US_PER_MS)
/* Errors on I2C come singly on long wires, so a module gets this many tries before it is offline.
 */
#define I2C_TRIES 5
#define I2C_RETRY_US (2 * US_PER_MS)
/* A module that was unplugged has lost its set-up, and only a message can tell that it was. */
#define I2C_PROBE_US US_PER_SECOND
/* One that answers again may only just have got its power, and the slowest needs this long. */
#define I2C_RETURN_US (300 * US_PER_MS)
/* For a line or a device that has failed. */
#define BOARD_BACKOFF ((struct backoff){ 20 * US_PER_MS, 2 * US_PER_SECOND })
