/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"
#include "face/characters.h"
#include "face/glyph.h"

/* One font of a file, for one thread at a time. Without FreeType, opening always fails. */
struct font {
	const char *family;
	enum repertoire repertoire;
	bool bold;
	int pixel_size; /* of a font of pixels, the least that it has; else 0 */
	bool is_configured;
	struct font *next_size; /* of a pixel font's family, in another file; see fonts_find() */
	/* FreeType's, if the font has the tables that a shaper reads. */
	struct FT_FaceRec_ *shapeable;
	/* The shaper's own, and what frees it. */
	void *shaping;
	void (*free_shaping)(void *shaping);
};

/* @index chooses among the fonts of the file. The message starts with the path. */
int font_open(const char *path, int index, struct font **ret, struct error *error);
void font_close(struct font *font);
/* Whether its file has been changed since. It is mapped, so the font must then be closed. */
bool font_is_outdated(const struct font *font);

/* The glyph's index, or 0 if the font lacks the character. */
unsigned font_find(struct font *font, uint32_t character);
struct glyph_box font_measure(struct font *font, unsigned index, const struct type_size *size);
/* What a pair adds to the advance of its first glyph, by the font's plain table. */
int font_kerning(struct font *font, unsigned first, unsigned second, const struct type_size *size);
/* Paints the ink with its top left corner at @x, @y. */
void font_paint(struct font *font, unsigned index, const struct type_size *size,
		struct canvas *canvas, int x, int y);
