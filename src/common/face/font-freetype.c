/* SPDX-License-Identifier: MIT */
#include "face/font.h"

#include <math.h>

#include <ft2build.h>
#include FT_FREETYPE_H

#include "base/cleanup.h"

struct font {
	FT_Library library; /* its own, so that threads share nothing */
	FT_Face face;
	int em_width; /* as last set */
	int em_height;
};

DEFINE_AUTO(struct font *, font_close)

int font_open(const char *path, struct font **ret, struct error *error)
{
	AUTO(font_close) struct font *font = calloc(1, sizeof(*font));

	if (access(path, R_OK) < 0)
		return error_set(error, ERROR_NOT_FOUND, "%s: %s", path, strerror(errno));
	if (!font || FT_Init_FreeType(&font->library) != 0)
		return error_no_memory(error);
	if (FT_New_Face(font->library, path, 0, &font->face) != 0 || !FT_IS_SCALABLE(font->face))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s: not an outline font; name a .ttf, .otf or .ttc file", path);
	*ret = TAKE(font);
	return 0;
}

void font_close(struct font *font)
{
	FT_Done_FreeType(font->library);
	free(font);
}

unsigned font_find(struct font *font, uint32_t character)
{
	return FT_Get_Char_Index(font->face, character);
}

/* NULL if the glyph is broken. */
static FT_GlyphSlot load(const struct glyph *glyph, const struct type_size *size, FT_Int32 flags)
{
	struct font *font = glyph->font;
	int em_width = (int)lround(size->em / size->pixel_aspect);

	if (font->em_width != em_width || font->em_height != size->em) {
		if (FT_Set_Pixel_Sizes(font->face, em_width, size->em) != 0)
			return NULL;
		font->em_width = em_width;
		font->em_height = size->em;
	}
	flags |= FT_LOAD_NO_BITMAP | (size->crisp ? FT_LOAD_TARGET_MONO : FT_LOAD_TARGET_NORMAL);
	return FT_Load_Glyph(font->face, glyph->index, flags) == 0 ? font->face->glyph : NULL;
}

static int whole_pixels(FT_Pos length)
{
	return (int)lround((double)length / 64);
}

void font_measure(struct glyph *glyph, const struct glyph *previous, const struct type_size *size)
{
	FT_GlyphSlot slot = load(glyph, size, 0);
	FT_Vector kerning = { 0 };

	/* Tighter than most fonts ask for: a key has no room to spare. */
	glyph->line_height = size->em + size->em / 12;
	glyph->cap_height = size->em * 7 / 10;
	if (!slot)
		return;
	if (previous && previous->font == glyph->font)
		FT_Get_Kerning(glyph->font->face, previous->index, glyph->index, FT_KERNING_DEFAULT,
			       &kerning);
	glyph->kerning = whole_pixels(kerning.x);
	glyph->advance = whole_pixels(slot->advance.x);
	/* Loading works out the box of the bitmap without rendering it. */
	glyph->left = slot->bitmap_left;
	glyph->right = glyph->left + (int)slot->bitmap.width;
	glyph->top = slot->bitmap_top;
	glyph->bottom = glyph->top - (int)slot->bitmap.rows;
}

void font_paint(const struct glyph *glyph, const struct type_size *size, struct mask *mask, int x,
		int y)
{
	FT_GlyphSlot slot = load(glyph, size, FT_LOAD_RENDER);

	for (int row = 0; slot && row < (int)slot->bitmap.rows; row++) {
		const uint8_t *bytes = slot->bitmap.buffer + row * slot->bitmap.pitch;

		for (int column = 0; column < (int)slot->bitmap.width; column++)
			mask_add(mask, x + column, y + row,
				 slot->bitmap.pixel_mode == FT_PIXEL_MODE_MONO
					 ? (bytes[column / 8] >> (7 - column % 8) & 1) * 255
					 : bytes[column]);
	}
}
