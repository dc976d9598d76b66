/* SPDX-License-Identifier: MIT */
#pragma once

#include "parts/part.h"

enum power {
	POWER_ON,
	POWER_DIM,
	POWER_OFF,
	/* Off, with the rocker's oscillator stopped; a supply whose panels are all in standby has
	 * its high voltage turned off. */
	POWER_STANDBY,
};

enum display_mode {
	MODE_NORMAL,
	MODE_INVERSE,
	MODE_ALL_ON,
	MODE_ALL_OFF,
};

enum scroll_direction {
	SCROLL_STOP,
	SCROLL_LEFT,
	SCROLL_RIGHT,
	SCROLL_UP,
	SCROLL_DOWN,
};

/* In the order of their enums, as users write them, and ending with NULL. */
extern const char *const power_names[];
extern const char *const display_mode_names[];
extern const char *const scroll_direction_names[];

/* Moves the picture round a ring, one pixel a step. */
struct scroll {
	enum scroll_direction direction;
	uint32_t step_us;
	int first_row;
	int row_count;
};

/* All that a panel should show, the way up that its maker has it. */
struct wanted {
	const struct frame *frame;
	int brightness;
	enum power power;
	enum display_mode mode; /* MODE_NORMAL unless the driver has_modes */
	struct scroll scroll;	/* stopped unless part_can_scroll() */
};

/* Stopped scrolls are equal, whatever else they say. */
bool scroll_equal(const struct scroll *a, const struct scroll *b);

static inline bool scroll_is_sideways(const struct scroll *scroll)
{
	return scroll->direction == SCROLL_LEFT || scroll->direction == SCROLL_RIGHT;
}
