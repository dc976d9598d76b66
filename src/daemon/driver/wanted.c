/* SPDX-License-Identifier: MIT */
#include "driver/wanted.h"

const char *const power_names[] = { "on", "dim", "off", "standby", NULL };
const char *const display_mode_names[] = { "normal", "inverse", "all-on", "all-off", NULL };
const char *const scroll_direction_names[] = { "stop", "left", "right", "up", "down", NULL };

bool scroll_equal(const struct scroll *a, const struct scroll *b)
{
	if (a->direction != b->direction)
		return false;
	return a->direction == SCROLL_STOP ||
	       (a->step_us == b->step_us && a->first_row == b->first_row &&
		a->row_count == b->row_count);
}
