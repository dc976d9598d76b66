/* SPDX-License-Identifier: MIT */
#pragma once

#include "driver/wanted.h"

/* How a panel should appear, the way up that it is mounted. */
struct look {
	const struct frame *picture;
	int brightness;
	enum power power;
	enum display_mode mode;
	bool only_256_colors;
	struct scroll scroll;
	uint64_t scroll_since_us;
	/* A controller must stop, and may blink, to take a new picture while it scrolls. */
	bool scroll_in_software;
	int shift_x;
	int shift_y;
	bool offline;
};

static inline bool look_is_dark(const struct look *look)
{
	return look->power == POWER_OFF || look->power == POWER_STANDBY;
}

static inline bool look_shows_picture(const struct look *look)
{
	return !look_is_dark(look) && !look->offline && look->mode != MODE_ALL_ON &&
	       look->mode != MODE_ALL_OFF;
}
