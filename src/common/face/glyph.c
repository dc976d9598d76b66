/* SPDX-License-Identifier: MIT */
#include "face/glyph.h"

#include <math.h>

#include "face/characters.h"
#include "face/font.h"
#include "picture/font7x10.h"

#define BUILT_IN_ASCENT 8

/* Each glyph is only as wide as its ink, so that more fit on a line. */
static void built_in_columns(uint32_t character, int *ret_first, int *ret_count)
{
	int first = FONT7X10_CELL_WIDTH, last = 0;

	for (int y = 0; y < FONT7X10_CELL_HEIGHT; y++) {
		for (int x = 0; x < FONT7X10_CELL_WIDTH; x++) {
			if (font7x10_is_ink(character, x, y)) {
				first = MIN(first, x);
				last = MAX(last, x);
			}
		}
	}
	*ret_first = first;
	*ret_count = MAX(last - first + 1, 0);
}

static struct glyph_box built_in_measure(uint32_t character, const struct type_size *size)
{
	int scale_x = pixel_font_scale_x(FONT7X10_CELL_HEIGHT, size),
	    scale_y = pixel_font_scale_y(FONT7X10_CELL_HEIGHT, size), first, count;
	struct glyph_box box = { .line_height = FONT7X10_CELL_HEIGHT * scale_y };

	built_in_columns(character, &first, &count);
	box.advance = (count > 0 ? count + 1 : FONT7X10_CELL_WIDTH / 2) * scale_x;
	box.cap_height = box.top = BUILT_IN_ASCENT * scale_y;
	box.right = count * scale_x;
	for (int y = BUILT_IN_ASCENT; y < FONT7X10_CELL_HEIGHT; y++)
		for (int x = first; x < first + count; x++)
			if (font7x10_is_ink(character, x, y))
				box.bottom = (BUILT_IN_ASCENT - 1 - y) * scale_y;
	return box;
}

static void built_in_paint(uint32_t character, const struct type_size *size, struct canvas *canvas,
			   int left, int top)
{
	int scale_x = pixel_font_scale_x(FONT7X10_CELL_HEIGHT, size),
	    scale_y = pixel_font_scale_y(FONT7X10_CELL_HEIGHT, size), first, count;

	built_in_columns(character, &first, &count);
	for (int y = 0; y < FONT7X10_CELL_HEIGHT * scale_y; y++)
		for (int x = 0; x < count * scale_x; x++)
			if (font7x10_is_ink(character, first + x / scale_x, y / scale_y))
				canvas_add(canvas, left + x, top + y, canvas->ink, 255);
}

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

void glyphs_measure(struct glyph *glyphs, int count, const struct type_size *size)
{
	struct glyph_box letter = { 0 };

	for (int i = 0; i < count; i++) {
		struct glyph *glyph = &glyphs[i];
		struct glyph_box *box = &glyph->box;

		*box = glyph->font ? font_measure(glyph->font, glyph->index, size)
				   : built_in_measure(glyph->index, size);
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

	for (int i = 0; i <= thickening(glyph, size); i++) {
		if (glyph->font)
			font_paint(glyph->font, glyph->index, size, canvas, left + i, top);
		else
			built_in_paint(glyph->index, size, canvas, left + i, top);
	}
}
