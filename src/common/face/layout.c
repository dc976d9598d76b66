/* SPDX-License-Identifier: MIT */
#include "face/layout.h"

#include "face/characters.h"
#include "face/typesetter.h"

enum breaking {
	WHOLE_WORDS,
	AFTER_PUNCTUATION,
	ANYWHERE,
};

static bool is_space(const struct glyph *glyph)
{
	return glyph->character != '\n' && character_is_blank(glyph->character);
}

static bool may_end_before(const struct glyph *glyph, enum breaking breaking)
{
	uint32_t before = glyph[-1].character;

	if (breaking == ANYWHERE)
		return !character_is_accent(glyph->character);
	if (breaking == AFTER_PUNCTUATION && (before == '-' || before == '/' || before == '_'))
		return true;
	return characters_may_part(before, glyph->character);
}

/* Sets the line to these glyphs, less trailing spaces, and finds the width of their ink. */
static void line_set(struct line *line, const struct glyph *glyphs, int first, int end)
{
	int pen = 0, left = 0, right = 0;

	while (end > first && is_space(&glyphs[end - 1]))
		end--;
	for (int i = first; i < end; i++) {
		pen += i > first ? glyphs[i].kerning : 0;
		left = i > first ? MIN(left, pen + glyphs[i].left) : glyphs[i].left;
		right = MAX(right, pen + glyphs[i].right);
		pen += glyphs[i].advance;
	}
	*line = (struct line){ .first = first, .end = end, .left = left, .width = right - left };
}

/* Where the line that starts at @first ends, or -1 if no break that @breaking allows will do. */
static int find_end(const struct layout *layout, int first, int width, enum breaking breaking)
{
	const struct glyph *glyphs = layout->glyphs;
	int best = -1;

	for (int end = first;; end++) {
		bool last = end == layout->glyph_count || glyphs[end].character == '\n';
		struct line line;

		if (!last && (end == first || is_space(&glyphs[end]) ||
			      !may_end_before(&glyphs[end], breaking)))
			continue;
		line_set(&line, glyphs, first, end);
		if (line.width > width)
			return best < 0 && breaking == ANYWHERE ? end : best;
		if (last)
			return end;
		best = end;
	}
}

/* Puts line @index under the one before it. Lines count as at least as tall as a capital, so that
 * a dash is not blown up and short letters keep their baseline. */
static void line_stack(struct layout *layout, int index)
{
	struct line *line = &layout->lines[index];
	const struct glyph *first = &layout->glyphs[line->first];
	int top = first->cap_height, bottom = 0;

	for (int i = line->first; i < line->end; i++) {
		top = MAX(top, layout->glyphs[i].top);
		bottom = MIN(bottom, layout->glyphs[i].bottom);
	}
	line->baseline = top;
	if (index > 0)
		line->baseline =
			MAX(line[-1].baseline + first->line_height, line[-1].bottom + 1 + top);
	line->bottom = line->baseline - bottom;
}

/* Returns whether every line is within @width. Each line breaks as gently as it can. */
static bool wrap(struct layout *layout, int width, enum breaking harshest)
{
	bool within = true;

	layout->line_count = 0;
	for (int first = 0; first < layout->glyph_count;) {
		struct line *line = &layout->lines[layout->line_count];
		int end = -1;

		for (enum breaking breaking = WHOLE_WORDS; end < 0 && breaking <= harshest;
		     breaking++)
			end = find_end(layout, first, width, breaking);
		if (end < 0)
			return false;
		line_set(line, layout->glyphs, first, end);
		line_stack(layout, layout->line_count++);
		within &= line->width <= width;
		first = end + (end < layout->glyph_count && layout->glyphs[end].character == '\n');
	}
	return within;
}

static bool fits_at(struct layout *layout, int em, const struct layout_limits *limits,
		    enum breaking breaking)
{
	layout->size.em = em;
	glyphs_measure(layout->glyphs, layout->glyph_count, &layout->size);
	return wrap(layout, limits->width, breaking) && layout_height(layout) <= limits->height;
}

/* Leaves the layout at the largest size that fits, or else at the smallest. */
static bool fit_largest(struct layout *layout, const struct layout_limits *limits,
			enum breaking breaking)
{
	int low = limits->em_min, high = limits->em_max;

	if (!fits_at(layout, low, limits, breaking))
		return false;
	while (low < high) {
		int middle = (low + high + 1) / 2;

		if (fits_at(layout, middle, limits, breaking))
			low = middle;
		else
			high = middle - 1;
	}
	return fits_at(layout, low, limits, breaking);
}

/* Evens out the lines, by narrowing them for as long as that takes no more room. */
static void balance(struct layout *layout, const struct layout_limits *limits,
		    enum breaking breaking)
{
	int line_count = layout->line_count, width = limits->width;

	while (line_count > 1 && width > 1 && wrap(layout, width - 1, breaking) &&
	       layout->line_count == line_count && layout_height(layout) <= limits->height)
		width--;
	wrap(layout, width, breaking);
}

static void cut_with_ellipsis(struct layout *layout, const struct layout_limits *limits,
			      struct glyph dot)
{
	int all_lines = layout->line_count;
	struct line *line;

	while (layout->line_count > 1 && layout_height(layout) > limits->height)
		layout->line_count--;
	if (layout->line_count == all_lines)
		return;
	line = &layout->lines[layout->line_count - 1];
	glyphs_measure(&dot, 1, &layout->size);
	for (int end = line->end;; end--) {
		for (int i = 0; i < ELLIPSIS_DOTS; i++)
			layout->glyphs[end + i] = dot;
		line_set(line, layout->glyphs, line->first, end + ELLIPSIS_DOTS);
		if (end == line->first ||
		    (line->width <= limits->width && !is_space(&layout->glyphs[end - 1]) &&
		     layout->glyphs[end - 1].character != dot.character))
			break;
	}
	line_stack(layout, layout->line_count - 1);
}

void layout_fit(struct layout *layout, const struct layout_limits *limits, struct glyph dot)
{
	struct layout_limits preferred = *limits;

	preferred.height = limits->preferred_height;
	if (preferred.height > 0 && fit_largest(layout, &preferred, WHOLE_WORDS))
		balance(layout, &preferred, WHOLE_WORDS);
	else if (fit_largest(layout, limits, WHOLE_WORDS))
		balance(layout, limits, WHOLE_WORDS);
	else if (fit_largest(layout, limits, AFTER_PUNCTUATION))
		balance(layout, limits, AFTER_PUNCTUATION);
	else if (!fit_largest(layout, limits, ANYWHERE))
		cut_with_ellipsis(layout, limits, dot);
}
