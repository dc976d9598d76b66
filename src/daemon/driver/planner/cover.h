/* SPDX-License-Identifier: MIT */
#pragma once

#include "driver/planner/mask.h"
#include "driver/planner/prices.h"

/* A cell is what one address of the controller holds: a pixel, two, or eight. */
struct cells {
	struct rect bounds;
	const struct mask *wrong;
	const struct mask *deep; /* a window with one of these takes two bytes a cell, not one */
};

struct window {
	struct rect area;
	bool deep;
};

struct cover {
	int count;
	struct window windows[2 * PLAN_STEPS_MAX];
};

static inline int window_bytes(struct window window)
{
	return window.area.width * window.area.height * (window.deep ? 2 : 1);
}

struct window window_over(const struct cells *cells, struct rect area);

/* At most @limit cheap windows that hold every wrong cell. */
void cover_find(const struct cells *cells, struct rates rates, int limit, struct cover *ret);
/* A quick and rather high guess at their price. */
int64_t cover_estimate(const struct cells *cells, struct rates rates);
/* A price that no windows can beat. */
int64_t cover_least_price(const struct cells *cells, struct rates rates);
