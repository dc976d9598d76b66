/* SPDX-License-Identifier: MIT */
#include "face/layout.h"

#include "face/font.h"

static bool is_space(const struct glyph *glyph)
{
	return glyph->character != '\n' && character_is_blank(glyph->character);
}

static bool may_end_before(const struct layout *layout, int index, enum breaking breaking)
{
	const struct glyph *glyph = &layout->glyphs[index];

	/* Punctuation that starts a word, as a minus sign does, stays with it. */
	if (breaking == BREAK_PUNCTUATION && (index < 2 || character_is_blank(glyph[-2].character)))
		breaking = BREAK_WORDS;
	return !glyph->continues && !is_space(glyph) &&
	       characters_may_part(glyph[-1].character, glyph->character, breaking);
}

static void reverse(const struct glyph **first, const struct glyph **last)
{
	for (; first < last; first++, last--) {
		const struct glyph *swapped = *first;

		*first = *last;
		*last = swapped;
	}
}

int layout_arrange(const struct layout *layout, const struct line *line,
		   const struct glyph *ret[GLYPHS_MAX + ELLIPSIS_DOTS])
{
	const struct glyph *glyphs = layout->glyphs;
	int count = 0, highest = 0;

	for (int i = line->first; i < line->end; i++) {
		ret[count++] = &glyphs[i];
		highest = MAX(highest, glyphs[i].level);
	}
	for (int i = 0; line->has_ellipsis && i < ELLIPSIS_DOTS; i++)
		ret[count++] = &layout->dot;
	if (!line->has_ellipsis && count > 0 && line->end < layout->glyph_count &&
	    glyphs[line->end - 1].character == SOFT_HYPHEN)
		ret[count++] = &layout->hyphen;

	/* Rule L2 of the bidirectional algorithm. What was added has the paragraph's level. */
	for (int level = highest; level > 0; level--) {
		for (int first = 0, end; first < count; first = end + 1) {
			for (end = first; end < count; end++) {
				bool added =
					ret[end] == &layout->dot || ret[end] == &layout->hyphen;

				if ((added ? glyphs[line->first].base_level : ret[end]->level) <
				    level)
					break;
			}
			if (end > first)
				reverse(&ret[first], &ret[end - 1]);
		}
	}
	return count;
}

/* A line of these glyphs, less trailing spaces, with the width of their ink. */
static struct line measure_line(const struct layout *layout, int first, int end, bool ellipsis)
{
	const struct glyph *arranged[GLYPHS_MAX + ELLIPSIS_DOTS];
	struct line line = { first, end, ellipsis };
	int pen = 0, right = 0, count;

	while (line.end > first && is_space(&layout->glyphs[line.end - 1]))
		line.end--;
	count = layout_arrange(layout, &line, arranged);
	for (int i = 0; i < count; i++) {
		const struct glyph_box *box = &arranged[i]->box;

		line.left = i > 0 || layout->steady ? MIN(line.left, pen + box->left) : box->left;
		right = MAX(right, pen + box->right);
		pen += box->advance;
	}
	line.width = (layout->steady ? MAX(right, pen) : right) - line.left;
	return line;
}

/* Where the line that starts at @first ends, or -1 if no break that @breaking allows will do. */
static int find_end(const struct layout *layout, int first, int width, enum breaking breaking)
{
	int best = -1;

	for (int end = first;; end++) {
		bool last = end == layout->glyph_count || layout->glyphs[end].character == '\n';

		if (!last && (end == first || !may_end_before(layout, end, breaking)))
			continue;
		if (measure_line(layout, first, end, false).width <= width)
			best = end;
		/* A hyphen can be wider than the next syllable, so more may yet fit. */
		else if (last || layout->glyphs[end - 1].character != SOFT_HYPHEN)
			return best < 0 && breaking == BREAK_ANYWHERE ? end : best;
		if (last)
			return end;
	}
}

/* Puts line @index under the one before it. Lines count as at least as tall as a capital, so that
 * a dash is not blown up and short letters keep their baseline. */
static void stack_line(struct layout *layout, int index)
{
	struct line *line = &layout->lines[index];
	const struct glyph_box *first = &layout->glyphs[line->first].box;
	const struct font *font = layout->glyphs[line->first].font;
	bool is_tight = layout->size.small && (!font || font->pixel_size > 0);
	int top = first->cap_height, bottom = 0;

	if (layout->steady && is_tight) {
		bottom = -1;
	} else if (layout->steady) {
		top += (first->line_height + 9) / 12;
		bottom = layout->has_no_descent ? -2 : -(first->line_height + 2) / 5;
	}
	for (int i = line->first; i < line->end; i++) {
		top = MAX(top, layout->glyphs[i].box.top - layout->overhang);
		bottom = MIN(bottom, layout->glyphs[i].box.bottom + layout->overhang);
	}
	line->baseline = top;
	if (index > 0)
		line->baseline = MAX(line[-1].baseline + first->line_height,
				     line[-1].bottom + !(layout->steady || is_tight) + top);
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

		for (enum breaking breaking = MIN(BREAK_WORDS, harshest);
		     end < 0 && breaking <= harshest; breaking++)
			end = find_end(layout, first, width, breaking);
		if (end < 0)
			return false;
		*line = measure_line(layout, first, end, false);
		stack_line(layout, layout->line_count++);
		within &= line->width <= width;
		first = end + (end < layout->glyph_count && layout->glyphs[end].character == '\n');
	}
	return within;
}

static bool is_low_enough(const struct layout *layout, const struct layout_limits *limits)
{
	return layout->line_count <= limits->lines && layout_height(layout) <= limits->height;
}

static bool fits_at(struct layout *layout, int em, const struct layout_limits *limits,
		    enum breaking breaking)
{
	layout->size.em = em;
	glyphs_measure(layout->glyphs, layout->glyph_count, &layout->size);
	glyphs_measure(&layout->hyphen, 1, &layout->size);
	return wrap(layout, limits->width, breaking) && is_low_enough(layout, limits);
}

static int widest_line(const struct layout *layout)
{
	int width = 0;

	for (int i = 0; i < layout->line_count; i++)
		width = MAX(width, layout->lines[i].width);
	return width;
}

/* Narrows lines that keep to the limits, for as long as they do. */
static void narrow(struct layout *layout, const struct layout_limits *limits,
		   enum breaking breaking)
{
	int width = limits->width, next = widest_line(layout) - 1;

	for (; next > 0 && wrap(layout, next, breaking) && is_low_enough(layout, limits);
	     next = widest_line(layout) - 1)
		width = next;
	wrap(layout, width, breaking);
}

bool layout_fit(struct layout *layout, const struct layout_limits *limits, enum breaking breaking)
{
	struct layout_limits same_lines = *limits;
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
	fits_at(layout, low, limits, breaking);
	same_lines.lines = layout->line_count;
	if (layout->line_count > 1 && breaking != BREAK_ANYWHERE)
		narrow(layout, &same_lines, breaking);
	return true;
}

void layout_spread(struct layout *layout, const struct layout_limits *limits,
		   enum breaking breaking)
{
	if (layout->line_count < limits->lines)
		narrow(layout, limits, breaking);
}

static void end_with_ellipsis(struct layout *layout, struct line *line, int width)
{
	glyphs_measure(&layout->dot, 1, &layout->size);
	for (int end = line->end;; end--) {
		*line = measure_line(layout, line->first, end, true);
		if (line->end == line->first ||
		    (line->width <= width && !layout->glyphs[end].continues &&
		     layout->glyphs[line->end - 1].character != '.'))
			break;
	}
}

void layout_shorten(struct layout *layout, int width)
{
	for (int i = 0; i < layout->line_count; i++) {
		if (layout->lines[i].width > width)
			end_with_ellipsis(layout, &layout->lines[i], width);
		stack_line(layout, i);
	}
}

void layout_cut(struct layout *layout, const struct layout_limits *limits)
{
	int all_lines;

	fits_at(layout, limits->em_min, limits, BREAK_ANYWHERE);
	all_lines = layout->line_count;
	while (layout->line_count > 1 && !is_low_enough(layout, limits))
		layout->line_count--;
	if (layout->line_count == all_lines)
		return;
	end_with_ellipsis(layout, &layout->lines[layout->line_count - 1], limits->width);
	stack_line(layout, layout->line_count - 1);
}
