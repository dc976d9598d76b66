/* SPDX-License-Identifier: MIT */
#include "face/text.h"

#include "face/characters.h"
#include "face/layout.h"
#include "face/typesetter.h"
#include "picture/convert.h"
#include "picture/png-file.h"

/* The smallest sizes that can be read, with and without levels of grey. */
#define EM_MIN 8
#define EM_MIN_CRISP 9

static int margin(int width, int height)
{
	return MIN(width, height) < 48 ? 1 : 2;
}

static struct layout_limits choose_limits(const struct geometry *geometry,
					  const struct style *style, bool over_icon)
{
	struct layout_limits limits = {
		.width = geometry->width - 2 * margin(geometry->width, geometry->height),
		.height = geometry->height - 2 * margin(geometry->width, geometry->height),
		.em_min = geometry->format == PIXEL_MONO ? EM_MIN_CRISP : EM_MIN,
		.em_max = FONT_SIZE_MAX,
	};

	if (style->font_size > 0) {
		limits.em_min = limits.em_max = style->font_size;
	} else if (over_icon) {
		/* Most of the icon is to stay in view: one small line, and at worst half of it. */
		limits.em_max = MAX(MIN(geometry->width, geometry->height) / 4, 10);
		limits.preferred_height = limits.em_max * 5 / 4;
		limits.height = geometry->height / 2;
	}
	return limits;
}

static int aligned(enum align align, int room, int edge, int length)
{
	if (align == ALIGN_START)
		return edge;
	return align == ALIGN_END ? room - edge - length : (room - length) / 2;
}

static void paint(const struct layout *layout, enum align align, enum align valign,
		  struct mask *mask)
{
	int edge = margin(mask->width, mask->height);
	int top = aligned(valign, mask->height, edge, layout_height(layout));

	for (int n = 0; n < layout->line_count; n++) {
		const struct line *line = &layout->lines[n];
		int pen = aligned(align, mask->width, edge, line->width) - line->left;

		for (int i = line->first; i < line->end; i++) {
			const struct glyph *glyph = &layout->glyphs[i];

			pen += i > line->first ? glyph->kerning : 0;
			glyph_paint(glyph, &layout->size, mask, pen, top + line->baseline);
			pen += glyph->advance;
		}
	}
}

static int typeset(struct fonts *fonts, const char *text, const struct geometry *geometry,
		   const struct style *style, bool over_icon, struct mask *mask,
		   struct error *error)
{
	AUTO(typesetter_free) struct typesetter *typesetter = typesetter_new(fonts);
	AUTO_FREE struct layout *layout = calloc(1, sizeof(*layout));
	struct layout_limits limits = choose_limits(geometry, style, over_icon);
	uint32_t characters[TEXT_BYTES_MAX];
	int count;

	if (!typesetter || !layout)
		return error_no_memory(error);
	if (strlen(text) > TEXT_BYTES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "the text is %zu bytes; the limit is %d",
				 strlen(text), TEXT_BYTES_MAX);
	count = characters_decode(text, characters, error);
	if (count <= 0)
		return count;
	for (int i = 0; i < count; i++)
		layout->glyphs[i] = typesetter_find(typesetter, characters[i]);
	layout->glyph_count = count;
	layout->size.pixel_aspect = geometry_pixel_aspect(geometry);
	layout->size.crisp = geometry->format == PIXEL_MONO;
	layout_fit(layout, &limits, typesetter_find(typesetter, '.'));
	paint(layout, style->align,
	      over_icon && style->valign == ALIGN_DEFAULT ? ALIGN_END : style->valign, mask);
	return 0;
}

/* The most ink within @radius pixels of @x, @y. */
static int ink_near(const struct mask *mask, int x, int y, int radius)
{
	int most = 0;

	for (int row = MAX(y - radius, 0); row <= MIN(y + radius, mask->height - 1); row++)
		for (int column = MAX(x - radius, 0); column <= MIN(x + radius, mask->width - 1);
		     column++)
			most = MAX(most, mask->coverage[row * mask->width + column]);
	return most;
}

/* Whether there is ink on both sides of @x, in the rows within @radius of @y. */
static bool is_between_ink(const struct mask *mask, int x, int y, int radius)
{
	bool left = false, right = false;

	for (int row = MAX(y - radius, 0); row <= MIN(y + radius, mask->height - 1); row++) {
		for (int column = 0; column < mask->width; column++) {
			bool is_ink = mask->coverage[row * mask->width + column] > 0;

			left |= is_ink && column <= x;
			right |= is_ink && column >= x;
		}
	}
	return left && right;
}

/* Two colours that differ to the eye can come to the same on a part without colour: red on black
 * on a rocker, say. The lighter one is then lit and the other dark, so that the text is seen. */
static void keep_apart(struct rgb *ink, struct rgb *paper, enum pixel_format format)
{
	const struct rgb black = { 0, 0, 0 }, white = { 255, 255, 255 };
	int distance = abs(color_to_pixel(*ink, format) - color_to_pixel(*paper, format));
	bool lighter = color_luma(*ink) >= color_luma(*paper);

	if (format == PIXEL_COLOR || distance > pixel_white(format) / 8 ||
	    memcmp(ink, paper, sizeof(*ink)) == 0)
		return;
	*ink = lighter ? white : black;
	*paper = lighter ? black : white;
}

/* Over an icon, a rim of the background's colour keeps the letters apart from it. With one bit,
 * what showed between them would be taken for strokes, so that is cleared too. */
static void composite(struct frame *frame, const struct mask *mask, const struct style *style,
		      bool over_icon)
{
	struct rgb ink = style_ink(style), paper = style->background;

	keep_apart(&ink, &paper, frame->format);
	for (int y = 0, i = 0; y < frame->height; y++) {
		for (int x = 0; x < frame->width; x++, i++) {
			struct rgb color = color_from_pixel(frame->pixels[i], frame->format);
			int rim = 255;

			if (over_icon &&
			    !(frame->format == PIXEL_MONO && is_between_ink(mask, x, y, 2)))
				rim = MIN(2 * ink_near(mask, x, y, 1) +
						  ink_near(mask, x, y, 2) * 3 / 5,
					  255);
			color = color_blend(color_blend(color, paper, rim), ink, mask->coverage[i]);
			frame->pixels[i] = pixel_from_color(color, frame->format, style);
		}
	}
}

int text_render(struct fonts *fonts, const char *text, struct byte_reader *icon,
		const struct geometry *geometry, const struct style *style, struct frame **ret,
		struct error *error)
{
	AUTO(frame_free) struct frame *frame = icon ? NULL : frame_new_for(geometry);
	AUTO_FREE uint8_t *coverage = calloc(geometry->height, geometry->width);
	struct mask mask = { geometry->width, geometry->height, coverage };
	int r;

	if (!coverage || (!icon && !frame))
		return error_no_memory(error);
	r = typeset(fonts, text, geometry, style, icon != NULL, &mask, error);
	if (r == 0 && icon)
		r = png_decode(icon, geometry, style, &frame, error);
	if (r < 0)
		return r;
	composite(frame, &mask, style, icon != NULL);
	*ret = TAKE(frame);
	return 0;
}
