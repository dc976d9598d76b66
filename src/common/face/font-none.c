/* SPDX-License-Identifier: MIT */
#include "face/font.h"

int font_open(const char *path, UNUSED struct font **ret, struct error *error)
{
	return error_set(
		error, ERROR_UNSUPPORTED,
		"%s: this build has only the built-in font; rebuild with -Dfreetype=enabled", path);
}

/* As no font opens, nothing reaches the rest. */

void font_close(UNUSED struct font *font)
{
}

unsigned font_find(UNUSED struct font *font, UNUSED uint32_t character)
{
	return 0;
}

void font_measure(UNUSED struct glyph *glyph, UNUSED const struct glyph *previous,
		  UNUSED const struct type_size *size)
{
}

void font_paint(UNUSED const struct glyph *glyph, UNUSED const struct type_size *size,
		UNUSED struct mask *mask, UNUSED int x, UNUSED int y)
{
}
