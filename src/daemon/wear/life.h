/* SPDX-License-Identifier: MIT */
#pragma once

#include "parts/part.h"

/* The makers' linear model: a pixel is at half brightness once it has had a fixed amount of drive.
 */

#define LIFE_HOURS_PER_YEAR 8765.0

/* That amount, in hours of a fully lit pixel at the rated brightness; 0 for an unrated part. */
double life_budget_hours(const struct part *part);

/* Hours by the calendar until a pixel that has had @used_hours reaches it, or INFINITY. @drive is
 * its mean share of full drive while the panel is on: how much it is lit, times the brightness. */
double life_hours_left(const struct part *part, double used_hours, double drive,
		       double hours_a_day);
