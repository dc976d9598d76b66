/* SPDX-License-Identifier: MIT */
#include "driver/timer.h"

#include "base/clock.h"
#include "base/macro.h"

/* The SSD1331 counts in frames, whose rate the makers do not give: 100 a second is assumed. */
#define SSD1331_FRAME_US 10000

#define ROCKER_COUNT_MAX 256
#define ROCKER_UNIT_1_MS 1
#define ROCKER_UNIT_100_MS 2

struct scroll_timer ssd1331_scroll_timer(uint32_t step_us)
{
	static const uint64_t steps_us[] = {
		6 * SSD1331_FRAME_US,
		10 * SSD1331_FRAME_US,
		100 * SSD1331_FRAME_US,
		200 * SSD1331_FRAME_US,
	};
	size_t i = 0;

	/* Speeds compare by ratio, so the border between two is their geometric mean. */
	while (i + 1 < ARRAY_SIZE(steps_us) &&
	       (uint64_t)step_us * step_us > steps_us[i] * steps_us[i + 1])
		i++;
	return (struct scroll_timer){ .step_us = steps_us[i], .unit = i };
}

struct scroll_timer rocker_scroll_timer(uint32_t step_us)
{
	int slow = step_us > ROCKER_COUNT_MAX * US_PER_MS;
	uint64_t unit_us = slow ? 100 * US_PER_MS : US_PER_MS;
	uint64_t count = CLAMP((step_us + unit_us / 2) / unit_us, 1, ROCKER_COUNT_MAX);

	return (struct scroll_timer){
		.step_us = count * unit_us,
		.count = count % ROCKER_COUNT_MAX,
		.unit = slow ? ROCKER_UNIT_100_MS : ROCKER_UNIT_1_MS,
	};
}
