/* SPDX-License-Identifier: MIT */
#include "face/glyph.h"

#include <math.h>

#include "face/built-in.h"
#include "face/characters.h"
#include "face/font.h"

static void move_ink(struct glyph_box *box, int dx, int dy)
{
	box->left += dx;
	box->right += dx;
	box->top += dy;
	box->bottom += dy;
}

/* Fonts draw an accent for a small letter of middling width. @letter includes earlier accents. */
static void place_accent(struct glyph_box *accent, struct glyph_box *letter, int em)
{
	move_ink(accent,
		 (letter->left + letter->right - accent->left - accent->right) / 2 -
			 letter->advance,
		 accent->bottom > 0 ? MAX(letter->top + MAX(em / 16, 1) - accent->bottom, 0) : 0);
	accent->advance = 0;
	letter->top = MAX(letter->top, accent->top);
}

/* The font's own advance is hinted to suit the glyph, so only the shaper's change is scaled. */
static void apply_shaping(struct glyph *glyph, const struct type_size *size)
{
	double em_width = size->em / size->pixel_aspect;

	glyph->box.advance += (int)lround(glyph->extra_advance * em_width);
	move_ink(&glyph->box, (int)lround(glyph->offset_x * em_width),
		 (int)lround(glyph->offset_y * size->em));
}

/* How many more times a glyph is painted, each a pixel further to the right. */
static int thickening(const struct glyph *glyph, const struct type_size *size)
{
	return glyph->thicken ? MAX(size->em / 16, 1) : 0;
}

/* Of a family of pixel fonts, the one that suits the size. */
static struct font *font_at(const struct glyph *glyph, const struct type_size *size,
			    unsigned *ret_index)
{
	uint32_t character = character_is_blank(glyph->character) ? ' ' : glyph->character;
	struct font *best = glyph->font;

	*ret_index = glyph->index;
	for (struct font *font = best ? best->next_size : NULL; font; font = font->next_size) {
		if (pixel_font_merit(font->pixel_size, size) >
			    pixel_font_merit(best->pixel_size, size) &&
		    font_find(font, character) != 0) {
			best = font;
			*ret_index = font_find(font, character);
		}
	}
	return best;
}

void glyphs_measure(struct glyph *glyphs, int count, const struct type_size *size)
{
	struct glyph_box letter = { 0 };

	for (int i = 0; i < count; i++) {
		struct glyph *glyph = &glyphs[i];
		struct glyph_box *box = &glyph->box;
		unsigned index;
		struct font *font = font_at(glyph, size, &index);

		*box = font ? font_measure(font, index, size) : built_in_measure(index, size);
		if (box->right > box->left) {
			box->right += thickening(glyph, size);
			box->advance += thickening(glyph, size);
		}
		if (glyph->shaped)
			apply_shaping(glyph, size);
		else if (i > 0 && glyph->font && character_is_accent(glyph->character))
			place_accent(box, &letter, size->em);
		else
			letter = *box;
		if (glyph->takes_no_room)
			box->advance = 0;
		else if (!glyph->shaped && i > 0 && glyph->font && glyph[-1].font == glyph->font)
			glyph[-1].box.advance +=
				font_kerning(glyph->font, glyph[-1].index, glyph->index, size);
	}
}

void glyph_paint(const struct glyph *glyph, const struct type_size *size, struct canvas *canvas,
		 int x, int baseline)
{
	int left = x + glyph->box.left, top = baseline - glyph->box.top;
	unsigned index;
	struct font *font = font_at(glyph, size, &index);

	/* Painted twice, a small m would be a block. */
	if (!font && size->small) {
		built_in_paint(index, size, glyph->thicken, canvas, left, top);
		return;
	}
	for (int i = 0; i <= thickening(glyph, size); i++) {
		if (font)
			font_paint(font, index, size, canvas, left + i, top);
		else
			built_in_paint(index, size, false, canvas, left + i, top);
	}
}
