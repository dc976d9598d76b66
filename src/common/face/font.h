/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"
#include "face/glyph.h"

/* One file of outlines, for one thread at a time. Without FreeType, opening always fails. */

int font_open(const char *path, struct font **ret, struct error *error);
void font_close(struct font *font);

/* The glyph's index, or 0 if the font lacks the character. */
unsigned font_find(struct font *font, uint32_t character);
/* Fills in the lengths of @glyph. @previous may be NULL. */
void font_measure(struct glyph *glyph, const struct glyph *previous, const struct type_size *size);
/* Paints the ink with its top left corner at @x, @y. */
void font_paint(const struct glyph *glyph, const struct type_size *size, struct mask *mask, int x,
		int y);
