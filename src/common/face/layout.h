/* SPDX-License-Identifier: MIT */
#pragma once

#include "face/glyph.h"
#include "face/text.h"

#define ELLIPSIS_DOTS 3

struct line {
	int first; /* its glyphs are those from here to before @end */
	int end;
	int left; /* of the ink, from where the pen starts */
	int width;
	int baseline; /* from the top of the first line */
	int bottom;   /* likewise */
};

/* A text broken into lines. The caller fills in the first three members. */
struct layout {
	struct glyph glyphs[TEXT_BYTES_MAX + ELLIPSIS_DOTS];
	int glyph_count; /* at least 1 */
	struct type_size size;
	struct line lines[TEXT_BYTES_MAX];
	int line_count;
};

struct layout_limits {
	int width;
	int height;
	int preferred_height; /* less than @height, to keep to if whole words can; or 0 */
	int em_min;
	int em_max;
};

/* Takes the largest size at which whole words fit; failing that, the largest at which broken ones
 * do; failing that, the smallest, and ends what fits with a row of @dot. */
void layout_fit(struct layout *layout, const struct layout_limits *limits, struct glyph dot);

static inline int layout_height(const struct layout *layout)
{
	return layout->lines[layout->line_count - 1].bottom;
}
