/* SPDX-License-Identifier: MIT */
#pragma once

#include "face/glyph.h"
#include "face/text.h"

/* The fonts that one text has needed so far. */
struct typesetter;

/* NULL when out of memory. */
struct typesetter *typesetter_new(struct fonts *fonts);
void typesetter_free(struct typesetter *typesetter);
DEFINE_AUTO(struct typesetter *, typesetter_free)

/* From the first font that has @character; valid while the typesetter is. */
struct glyph typesetter_find(struct typesetter *typesetter, uint32_t character);

/* Fills in the lengths of a run of glyphs, and puts each accent on its letter. */
void glyphs_measure(struct glyph *glyphs, int count, const struct type_size *size);
/* With the pen at @x, @baseline. */
void glyph_paint(const struct glyph *glyph, const struct type_size *size, struct mask *mask, int x,
		 int baseline);
