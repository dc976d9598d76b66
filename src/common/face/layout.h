/* SPDX-License-Identifier: MIT */
#pragma once

#include "face/characters.h"
#include "face/face.h"
#include "face/glyph.h"

#define GLYPHS_MAX TEXT_BYTES_MAX
#define ELLIPSIS_DOTS 3

struct line {
	int first; /* its glyphs are those from here to before @end */
	int end;
	bool has_ellipsis;
	int left; /* of the ink, from where the pen starts */
	int width;
	int baseline; /* from the top of the first line */
	int bottom;   /* likewise */
};

/* A text broken into lines. The caller fills in all but those, and the size's em. */
struct layout {
	struct glyph glyphs[GLYPHS_MAX];
	int glyph_count; /* at least 1 */
	struct glyph hyphen;
	struct glyph dot;
	struct type_size size;
	/* Lines take the room of any letters, not only of their own ink. */
	bool steady;
	/* Ink may pass that room by this much, so that an accent does not move the baseline. */
	int overhang;
	bool has_no_descent; /* that room ends just below the baseline */

	struct line lines[GLYPHS_MAX];
	int line_count;
};

struct layout_limits {
	int width;
	int height;
	int lines;
	int em_min;
	int em_max;
};

/* Takes the largest size at which the text fits with no harsher breaks than @breaking, and evens
 * out the lines. Returns false if there is none. */
bool layout_fit(struct layout *layout, const struct layout_limits *limits, enum breaking breaking);
/* Takes the smallest size, and ends what fits with an ellipsis. */
void layout_cut(struct layout *layout, const struct layout_limits *limits);
/* Ends each line that is wider with an ellipsis. */
void layout_shorten(struct layout *layout, int width);
/* After layout_fit() with these: breaks it further, until it has as many lines as it may. */
void layout_spread(struct layout *layout, const struct layout_limits *limits,
		   enum breaking breaking);

/* Lists the line's glyphs from left to right, and returns their number. */
int layout_arrange(const struct layout *layout, const struct line *line,
		   const struct glyph *ret[GLYPHS_MAX + ELLIPSIS_DOTS]);

static inline int layout_height(const struct layout *layout)
{
	return layout->lines[layout->line_count - 1].bottom;
}
