/* SPDX-License-Identifier: MIT */
#pragma once

#include "screen/source.h"

/* A source made of others, side by side, on a plain ground. */

struct tile {
	struct source *source; /* NULL for none */
	struct rect box; /* within the panel; left out unless the source's frames are its size */
};

/* Takes a reference to each tile's source, which has been started. Returns NULL when out of
 * memory. */
struct source *mosaic_new(const struct geometry *geometry, uint16_t ground,
			  const struct tile *tiles, size_t count);
