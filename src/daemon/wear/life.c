/* SPDX-License-Identifier: MIT */
#include "wear/life.h"

#include <math.h>

double life_budget_hours(const struct part *part)
{
	return part->rated_hours * (part->rated_lit_percent / 100.0);
}

double life_hours_left(const struct part *part, double used_hours, double drive, double hours_a_day)
{
	double left = life_budget_hours(part) - used_hours, pace = drive * hours_a_day / 24;

	if (left <= 0)
		return 0;
	return pace > 0 ? left / pace : HUGE_VAL;
}
