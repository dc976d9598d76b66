/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A panel is known by its index in the configuration. */

#define PANELS_MAX 64
#define NO_PANEL (-1)
/* The largest row or column of a panel's "position". */
#define POSITION_MAX 64

/* A bit for each panel. */
typedef uint64_t panel_set;

static inline bool panel_set_has(panel_set panels, int panel)
{
	return panels >> panel & 1;
}
