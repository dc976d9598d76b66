/* SPDX-License-Identifier: MIT */
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H

#include "face/glyph.h"

/* A glyph of a FreeType font at one size: an outline, pixels, or a picture in colour. */

/* Sets the face to the size, or to the nearest that it has. */
bool sprite_choose_size(FT_Face face, const struct type_size *size);
/* These two come after that. A glyph that is broken has no ink. */
struct glyph_box sprite_measure(FT_Face face, unsigned index, const struct type_size *size);
/* Returns an image of the size of @box, or NULL. Only a font in colour sets more than the alpha. */
struct image *sprite_render(FT_Face face, unsigned index, const struct type_size *size,
			    const struct glyph_box *box);
