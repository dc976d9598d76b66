/* SPDX-License-Identifier: MIT */
#include "face/label.h"

#include <limits.h>

#include "base/digest.h"
#include "face/typesetter.h"

/* The smallest size that can be read; a pixel more without levels of grey. */
#define EM_MIN 8
/* The smallest that is read with ease, likewise. */
#define EM_EASY 10
#define RIM 2
/* A line that is to be cut has room for about twice as many letters. */
#define EMS_BEFORE_CUT 8
/* A panel of more rows than this keeps its margins. */
#define LOW_PANEL_MAX 32

struct job {
	const struct face *face;
	const struct label_place *place;
	struct rect area;
	struct layout *layout;
	struct layout_limits limits;
	enum breaking breaking; /* the harshest that the text has needed */
	bool scrolls;
	bool is_cut;
	bool widest_is_cut;
};

static int em_at_least(const struct job *job, int em)
{
	return CLAMP(em + job->layout->size.crisp, job->limits.em_min, job->limits.em_max);
}

static void choose_limits(struct job *job)
{
	const struct geometry *geometry = job->place->geometry;
	const struct face *face = job->face;
	struct layout_limits *limits = &job->limits;

	*limits = (struct layout_limits){ job->area.width, job->area.height,
					  face->lines > 0 ? face->lines : GLYPHS_MAX,
					  EM_MIN + job->layout->size.crisp, FONT_SIZE_MAX };
	if (face->font_size > 0) {
		limits->em_min = limits->em_max = face->font_size;
		return;
	}
	if (face->max_font_size > 0)
		limits->em_max = face->max_font_size;
	else if (job->place->role != LABEL_ALONE)
		limits->em_max = MAX(MIN(geometry->width, geometry->height) / 4, EM_EASY);
	else if (face->overflow == OVERFLOW_CUT)
		limits->em_max = MAX(
			(int)(job->area.width * job->layout->size.pixel_aspect / EMS_BEFORE_CUT),
			EM_EASY);
	else if (face->overflow == OVERFLOW_SCROLL)
		limits->em_max = MIN(geometry->height * 2 / 5,
				     (int)(geometry->width * job->layout->size.pixel_aspect / 4));
	limits->em_min = MIN(limits->em_min, limits->em_max);
	/* Most of the icon is to stay in view. */
	if (job->place->role != LABEL_ALONE)
		limits->height = MIN(limits->height, geometry->height / 2);
	if (job->place->role == LABEL_BELOW_ICON)
		limits->height = MIN(limits->height, job->place->area.height * 3 / 5);
}

static int given_lines(const struct layout *layout)
{
	int count = 1;

	for (int i = 0; i < layout->glyph_count; i++)
		count += layout->glyphs[i].character == '\n';
	return count;
}

static void fit_marquee(struct job *job)
{
	struct layout_limits still = job->limits, strip = job->limits;

	still.em_min = em_at_least(job, MAX(still.em_max * 2 / 3, EM_EASY));
	if (layout_fit(job->layout, &still, job->face->lines > 0 ? BREAK_WORDS : BREAK_GIVEN))
		return;
	strip.width = MARQUEE_WIDTH_MAX - FRAME_SIDE_MAX;
	strip.lines = MIN(strip.lines, given_lines(job->layout));
	job->is_cut = !layout_fit(job->layout, &strip, BREAK_GIVEN);
	if (job->is_cut)
		layout_cut(job->layout, &strip);
	for (int i = 0; i < job->layout->line_count; i++)
		job->scrolls |= job->layout->lines[i].width > job->limits.width;
}

/* The size depends on the number of lines, and not on their length. */
static void fit_by_cutting(struct job *job)
{
	struct layout *layout = job->layout;
	struct layout_limits wide = job->limits, same = job->limits;

	wide.width = INT_MAX;
	job->is_cut = !layout_fit(layout, &wide, BREAK_GIVEN);
	if (job->is_cut)
		layout_cut(layout, &wide);
	same.em_min = same.em_max = layout->size.em;
	if (job->face->lines <= layout->line_count)
		layout_shorten(layout, same.width);
	else if (!layout_fit(layout, &same, BREAK_WORDS))
		layout_cut(layout, &same);
}

/* Breaks as gently as the text allows. */
static void fit(struct job *job)
{
	struct layout_limits easy = job->limits;
	bool has_lines = given_lines(job->layout) > 1;

	if (job->face->overflow == OVERFLOW_SCROLL) {
		fit_marquee(job);
		return;
	}
	if (job->face->overflow == OVERFLOW_CUT) {
		fit_by_cutting(job);
		return;
	}
	if (has_lines)
		easy.em_min = em_at_least(job, EM_EASY);
	/* Beside an icon, one small line is better than two. */
	if ((has_lines || job->place->role != LABEL_ALONE) &&
	    layout_fit(job->layout, &easy, BREAK_GIVEN))
		return;
	for (job->breaking = BREAK_WORDS; job->breaking <= BREAK_ANYWHERE; job->breaking++)
		if (layout_fit(job->layout, &job->limits, job->breaking))
			return;
	layout_cut(job->layout, &job->limits);
	job->is_cut = true;
}

/* Takes the size and the lines of the widest text, unless this one is wider still. */
static void fit_like(struct job *job, int em, int line_count)
{
	enum breaking breaking = CLAMP(job->breaking, BREAK_WORDS, BREAK_PUNCTUATION);
	struct layout_limits same = job->limits;

	same.em_min = same.em_max = job->limits.em_max = em;
	same.lines = line_count;
	if (job->face->overflow != OVERFLOW_CUT && layout_fit(job->layout, &same, breaking))
		layout_spread(job->layout, &same, breaking);
	else
		fit(job);
}

static int lay_out(struct job *job, struct typesetter *typesetter, struct error *error)
{
	struct buffer *warnings = TAKE(typesetter->warnings);
	struct layout *layout = job->layout;
	int em = 0, line_count = 0, r = typeset(typesetter, job->face->widest, layout, error);

	if (r < 0) {
		error_prefix(error, "widest");
		return r;
	}
	if (layout->glyph_count > 0) {
		fit(job);
		em = layout->size.em;
		line_count = layout->line_count;
		job->widest_is_cut = job->is_cut;
		job->scrolls = job->is_cut = false;
	}
	typesetter->warnings = warnings;
	r = typeset(typesetter, job->face->text, layout, error);
	if (r < 0 || layout->glyph_count == 0)
		return r;
	if (em > 0)
		fit_like(job, em, line_count);
	else
		fit(job);
	return 0;
}

static bool is_all_pixels(const struct layout *layout)
{
	for (int i = 0; i < layout->glyph_count; i++)
		if (layout->glyphs[i].font && layout->glyphs[i].font->pixel_size == 0)
			return false;
	return true;
}

/* If that makes room for one more small line: four need all of 32 rows. */
static bool take_margins(struct job *job)
{
	const struct label_place *place = job->place;
	int above = place->area.y == place->margin ? place->margin : 0;
	int below = place->geometry->height - place->area.y - place->area.height;
	int height = place->area.height + above + (below == place->margin ? below : 0);

	if (place->role != LABEL_ALONE || place->geometry->height > LOW_PANEL_MAX ||
	    height / FONT_SIZE_SMALL == place->area.height / FONT_SIZE_SMALL)
		return false;
	job->area.y -= above;
	job->area.height = height;
	return true;
}

static int lay_out_at(struct job *job, struct typesetter *typesetter, bool small,
		      struct error *error)
{
	*job = (struct job){
		.face = job->face, .place = job->place, .area = job->area, .layout = job->layout
	};
	job->layout->size.small = small;
	typesetter->prefers_built_in =
		small && (job->layout->size.crisp || face_is_cell(job->face));
	choose_limits(job);
	if (small)
		job->limits.em_min = job->limits.em_max = MIN(job->limits.em_max, FONT_SIZE_SMALL);
	return lay_out(job, typesetter, error);
}

static int lay_out_small(struct job *job, struct typesetter *typesetter, struct error *error)
{
	int r = lay_out_at(job, typesetter, true, error);

	typesetter->warnings = NULL;
	if (r == 0 && (job->is_cut || job->widest_is_cut) && is_all_pixels(job->layout) &&
	    take_margins(job))
		r = lay_out_at(job, typesetter, true, error);
	return r;
}

/* More than any number of lines, if it shows everything. */
static int lines_shown(const struct job *job)
{
	if (job->layout->glyph_count == 0 || !(job->is_cut || job->widest_is_cut))
		return INT_MAX;
	return layout_height(job->layout) > job->limits.height ? 0 : job->layout->line_count;
}

/* Pixels stay legible at a size where outlines do not, so they are the last thing to try before a
 * text is cut. */
static int lay_out_legibly(struct job *job, struct typesetter *typesetter, struct error *error)
{
	int usual, r;

	choose_limits(job);
	if (job->limits.em_max <= FONT_SIZE_SMALL)
		return lay_out_small(job, typesetter, error);
	r = lay_out_at(job, typesetter, false, error);
	usual = r < 0 ? INT_MAX : lines_shown(job);
	if (usual == INT_MAX || job->limits.em_min > EM_MIN + 1)
		return r;
	typesetter->warnings = NULL;
	r = lay_out_small(job, typesetter, error);
	if (r < 0 || (is_all_pixels(job->layout) && lines_shown(job) > usual))
		return r;
	job->area = job->place->area;
	return lay_out_at(job, typesetter, false, error);
}

static int aligned(enum align align, int start, int room, int length)
{
	if (align == ALIGN_START)
		return start;
	return start + (align == ALIGN_END ? room - length : (room - length) / 2);
}

static void paint_line(const struct job *job, const struct line *line, struct label *label, int top)
{
	const struct glyph *arranged[GLYPHS_MAX + ELLIPSIS_DOTS];
	const struct rect *area = &job->area;
	struct canvas canvas = { label->image, job->place->ink };
	int count = layout_arrange(job->layout, line, arranged), pen;
	enum align align = job->face->align == ALIGN_DEFAULT ? job->place->align : job->face->align;

	if (job->scrolls && line->width > area->width) {
		int first_row = line == job->layout->lines ? 0 : top + line[-1].bottom;
		bool is_last = line == &job->layout->lines[job->layout->line_count - 1];
		int end_row = is_last ? label->image->height : top + line->bottom;
		int index = MIN(line - job->layout->lines, LINES_MAX - 1);

		for (int i = 0; i < count; i++)
			label->line_digests[index] =
				DIGEST_ADD(label->line_digests[index], arranged[i]->character);
		for (int y = MAX(first_row, 0); y < MIN(end_row, label->image->height); y++)
			label->moving_rows[y] = index + 1;
		align = label->direction > 0 ? ALIGN_START : ALIGN_END;
	}
	pen = label->origin + aligned(align, area->x, area->width, line->width) - line->left;
	for (int i = 0; i < count; i++) {
		glyph_paint(arranged[i], &job->layout->size, &canvas, pen, top + line->baseline);
		label->uses_ink |= !character_is_blank(arranged[i]->character) &&
				   (job->layout->size.crisp || !arranged[i]->font ||
				    arranged[i]->font->repertoire != REPERTOIRE_EMOJI);
		pen += arranged[i]->box.advance;
	}
}

static int paint(const struct job *job, struct label *label, struct error *error)
{
	const struct geometry *geometry = job->place->geometry;
	const struct layout *layout = job->layout;
	const struct rect *area = &job->area;
	enum align valign = job->face->valign;
	int width = geometry->width, height = layout_height(layout), top;
	int rim = MAX(RIM, layout->overhang);

	if (job->place->role == LABEL_BELOW_ICON ||
	    (job->place->role == LABEL_OVER_ICON && valign == ALIGN_DEFAULT))
		valign = ALIGN_END;
	top = aligned(valign, area->y, area->height, height);
	label->top = CLAMP(top - rim, 0, geometry->height - 1);
	/* Icons in a row of keys are then of one size, though some labels had to shrink. */
	label->room_top =
		MIN(top, area->y + area->height - MIN(job->limits.em_max, job->limits.height));
	if (job->scrolls) {
		for (int i = 0; i < layout->line_count; i++)
			width = MAX(width,
				    layout->lines[i].width + MAX(geometry->width / 2, area->x));
		label->direction = layout->glyphs[0].base_level == 0 ? 1 : -1;
		label->origin = label->direction > 0 ? 0 : width - geometry->width;
	}
	label->image = image_new(
		width, CLAMP(top + height + rim, label->top + 1, geometry->height) - label->top);
	if (!label->image)
		return error_no_memory(error);
	for (int i = 0; i < layout->line_count; i++)
		paint_line(job, &layout->lines[i], label, top - label->top);
	return 0;
}

/* The most ink within @radius pixels of @x, @y. */
static int ink_near(const struct image *image, int x, int y, int radius)
{
	int most = 0;

	for (int row = MAX(y - radius, 0); row <= MIN(y + radius, image->height - 1); row++)
		for (int column = MAX(x - radius, 0); column <= MIN(x + radius, image->width - 1);
		     column++)
			most = MAX(most, image_pixel(image, column, row)[3]);
	return most;
}

/* A rim of the background's colour keeps the letters apart from an icon. With one bit, what showed
 * between them would be taken for strokes, so that is cleared too. */
static int add_rim(struct label *label, struct rgb paper, bool crisp, struct error *error)
{
	AUTO(image_free) struct image *letters = label->image;

	label->image = image_new(letters->width, letters->height);
	if (!label->image)
		return error_no_memory(error);
	for (int y = 0; y < letters->height; y++) {
		int first = letters->width, last = -1;

		for (int row = MAX(y - RIM, 0); crisp && row <= MIN(y + RIM, letters->height - 1);
		     row++) {
			for (int x = 0; x < letters->width; x++) {
				if (image_pixel(letters, x, row)[3] > 0) {
					first = MIN(first, x);
					last = MAX(last, x);
				}
			}
		}
		for (int x = 0; x < letters->width; x++) {
			const uint8_t *letter = image_pixel(letters, x, y);
			uint8_t *pixel = image_pixel(label->image, x, y);
			int rim = 2 * ink_near(letters, x, y, 1) +
				  ink_near(letters, x, y, RIM) * 3 / 5;

			pixel[3] = x >= first && x <= last ? 255 : MIN(rim, 255);
			if (pixel[3] > 0)
				rgb_store(pixel, color_blend(paper, rgb_load(letter),
							     letter[3] * 255 / pixel[3]));
		}
	}
	return 0;
}

static void begin_layout(struct layout *layout, const struct face *face,
			 const struct geometry *geometry)
{
	int cell_em = face_is_cell(face) ? face->max_font_size : 0;

	layout->size = (struct type_size){ .pixel_aspect = geometry_pixel_aspect(geometry),
					   .crisp = geometry->format == PIXEL_MONO };
	layout->steady = face_is_cell(face) || *face->widest || face->overflow == OVERFLOW_CUT;
	layout->overhang = cell_em > FONT_SIZE_SMALL ? cell_em / 3 : 0;
	layout->has_no_descent = face->cell.is_figures;
}

struct label_size label_measure(struct fonts *fonts, const struct face *face,
				const struct geometry *geometry, int em)
{
	AUTO_FREE struct layout *layout = malloc(sizeof(*layout));
	struct typesetter typesetter = { .fonts = fonts, .bold = face->bold };
	struct label_place place = {
		.geometry = geometry,
		.area = { .width = MARQUEE_WIDTH_MAX, .height = MARQUEE_WIDTH_MAX },
	};
	struct face unbroken = { .text = face->text,
				 .font_size = em,
				 .max_font_size = em,
				 .cell = { .area = place.area,
					   .is_figures = face->cell.is_figures } };
	struct job job = {
		.face = &unbroken, .place = &place, .area = place.area, .layout = layout
	};
	struct label_size size = { 0 };

	if (!layout || !*face->text)
		return size;
	begin_layout(layout, &unbroken, geometry);
	fonts_begin(fonts);
	if (*face->family)
		fonts_find_family(fonts, face->family, &typesetter.first, NULL);
	if (lay_out_at(&job, &typesetter, em <= FONT_SIZE_SMALL, NULL) == 0 &&
	    layout->glyph_count > 0) {
		for (int i = 0; i < layout->line_count; i++)
			size.width = MAX(size.width, layout->lines[i].width);
		size.height = layout_height(layout);
	}
	fonts_end(fonts);
	return size;
}

int label_make(struct fonts *fonts, const struct face *face, const struct label_place *place,
	       struct label *ret, struct buffer *warnings, struct error *error)
{
	/* Large, and most of it is never touched. */
	AUTO_FREE struct layout *layout = malloc(sizeof(*layout));
	struct typesetter typesetter = { .fonts = fonts, .bold = face->bold, .warnings = warnings };
	struct job job = { .face = face, .place = place, .area = place->area, .layout = layout };
	int r = 0;

	*ret = (struct label){ 0 };
	if (!layout)
		return error_no_memory(error);
	begin_layout(layout, face, place->geometry);
	layout->steady |= place->role == LABEL_BELOW_ICON;

	fonts_begin(fonts);
	if (*face->family) {
		r = fonts_find_family(fonts, face->family, &typesetter.first, error);
		if (r < 0)
			error_prefix(error, "font");
	}
	if (r >= 0)
		r = lay_out_legibly(&job, &typesetter, error);
	if (r >= 0 && job.is_cut && warnings)
		buffer_printf(warnings, "the label does not fit, and was cut\n");
	if (r >= 0 && layout->glyph_count > 0)
		r = paint(&job, ret, error);
	ret->fills_height = job.area.height > place->area.height;
	fonts_end(fonts);

	if (r >= 0 && ret->image && place->role == LABEL_OVER_ICON)
		r = add_rim(ret, place->paper, layout->size.crisp, error);
	return r;
}
