/* SPDX-License-Identifier: MIT */
#include "face/font.h"

int font_open(const char *path, UNUSED int index, UNUSED struct font **ret, struct error *error)
{
	return error_set(
		error, ERROR_UNSUPPORTED,
		"%s: this build has only the built-in font; rebuild with -Dfreetype=enabled", path);
}

/* As no font opens, nothing reaches the rest. */

void font_close(UNUSED struct font *font)
{
}

bool font_is_outdated(UNUSED const struct font *font)
{
	return false;
}

unsigned font_find(UNUSED struct font *font, UNUSED uint32_t character)
{
	return 0;
}

struct glyph_box font_measure(UNUSED struct font *font, UNUSED unsigned index,
			      UNUSED const struct type_size *size)
{
	return (struct glyph_box){ 0 };
}

int font_kerning(UNUSED struct font *font, UNUSED unsigned first, UNUSED unsigned second,
		 UNUSED const struct type_size *size)
{
	return 0;
}

void font_paint(UNUSED struct font *font, UNUSED unsigned index,
		UNUSED const struct type_size *size, UNUSED struct canvas *canvas, UNUSED int x,
		UNUSED int y)
{
}
