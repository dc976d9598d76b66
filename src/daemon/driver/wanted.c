/* SPDX-License-Identifier: MIT */
#include "driver/wanted.h"

#include "driver/timer.h"

#define SSD1331_MEMORY_ROWS 64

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

bool part_has_modes(const struct part *part)
{
	return part->controller != CONTROLLER_ROCKER;
}

bool part_can_scroll(const struct part *part, struct scroll *scroll)
{
	int height = part->geometry.height;
	bool sideways = scroll->direction == SCROLL_LEFT || scroll->direction == SCROLL_RIGHT;
	bool whole = scroll->row_count == height;
	uint64_t step_us;

	if (scroll->direction == SCROLL_STOP)
		return true;
	if (scroll->first_row < 0 || scroll->row_count < 1 ||
	    scroll->row_count > height - scroll->first_row)
		return false;

	if (part->controller == CONTROLLER_SSD1331 &&
	    (sideways || (whole && height == SSD1331_MEMORY_ROWS)))
		step_us = ssd1331_scroll_timer(scroll->step_us).step_us;
	else if (part->controller == CONTROLLER_ROCKER && sideways && whole)
		step_us = rocker_scroll_timer(scroll->step_us).step_us;
	else
		return false;

	if (step_us > 2 * (uint64_t)scroll->step_us || 2 * step_us < scroll->step_us)
		return false;
	scroll->step_us = step_us;
	return true;
}

int part_ring_width(const struct part *part)
{
	return part->controller == CONTROLLER_SSD1331 ? 96 : 128;
}
