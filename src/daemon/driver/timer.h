/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdint.h>

/* The setting of a controller's scroll timer that comes nearest to a wanted step. */
struct scroll_timer {
	uint32_t step_us;
	uint8_t count; /* the rocker's C3 */
	uint8_t unit;  /* the rocker's C4, or byte E of the SSD1331's 27 */
};

struct scroll_timer ssd1331_scroll_timer(uint32_t step_us);
struct scroll_timer rocker_scroll_timer(uint32_t step_us);
