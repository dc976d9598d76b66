/* SPDX-License-Identifier: MIT */
#pragma once

#include "face/glyph.h"

/* The two pixel fonts that need no file: 7x10, which grows by whole multiples, and 5x7 for a size
 * that is small. Both have the same characters, and show a box for any other. */

bool built_in_has(uint32_t character);
struct glyph_box built_in_measure(uint32_t character, const struct type_size *size);
/* Paints the ink with its top left corner at @left, @top. To @thicken it, strokes grow a pixel to
 * the right wherever that closes no gap. */
void built_in_paint(uint32_t character, const struct type_size *size, bool thicken,
		    struct canvas *canvas, int left, int top);
