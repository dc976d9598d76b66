/* SPDX-License-Identifier: MIT */
#pragma once

#include "face/font.h"

/* Order and shapes of letters, from FriBidi and HarfBuzz. Without the one all text runs from left
 * to right, and without the other each character is one glyph. */

/* Sets @levels for one paragraph, and returns its own. They must be 0 to begin with. */
uint8_t shaper_find_levels(const uint32_t *characters, int count, uint8_t *levels);

/* Characters of one font and one level, and the text around them. */
struct run {
	const uint32_t *text;
	int text_length;
	int first;
	int end;
	struct glyph model; /* its font, levels and weight */
};

/* Writes the run's glyphs, and returns their number; or -E2BIG if that is more than @room. */
int shaper_shape(const struct run *run, struct glyph *glyphs, int room);
