/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "face/fonts.h"
#include "face/layout.h"

/* From characters to glyphs: chooses a font for each, and has the runs shaped. */
struct typesetter {
	struct fonts *fonts;
	struct font *first; /* to prefer, or NULL */
	bool bold;
	/* The built-in font goes before all that nobody has asked for by name. */
	bool prefers_built_in;
	struct buffer *warnings; /* gets a line for characters that no font has; or NULL */
};

/* Sets the glyphs of @layout, of which there may be none. Comes after fonts_begin(). */
int typeset(const struct typesetter *typesetter, const char *text, struct layout *layout,
	    struct error *error);
