/* SPDX-License-Identifier: MIT */
#include "face/artwork.h"

#include "picture/convert.h"

/* Of 255: on a part without colour, a meter needs this much to stand out from its own track. */
#define METER_CONTRAST_MIN 96
#define ICON_HEIGHT_MIN 4

static struct rgb as_shown(struct rgb color, enum pixel_format format, const struct style *style)
{
	return color_from_pixel(pixel_from_color(color, format, style), format);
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

static void add_meter(struct artwork *artwork, const struct face *face, struct rgb ink, bool alone,
		      struct rect *room)
{
	enum pixel_format format = artwork->geometry.format;
	struct dial *dial = &artwork->dial;

	*dial = (struct dial){ face->meter, .paper = artwork->paper };
	if (!face->meter.has_color || format == PIXEL_MONO ||
	    (format == PIXEL_GREY &&
	     abs(color_luma(face->meter.color) - color_luma(artwork->paper)) < METER_CONTRAST_MIN))
		dial->meter.color = as_shown(ink, format, &face->style);
	dial_place(dial, &artwork->geometry, alone, room);
}

static void place_icon(struct artwork *artwork, const struct face *face,
		       const struct label_place *place)
{
	const struct geometry *geometry = &artwork->geometry;
	bool above = place->role == LABEL_BELOW_ICON && artwork->label.image;
	struct rect area = { 0, 0, geometry->width, geometry->height };

	artwork->icon_style = face->style;
	if (above || face->meter.type != METER_NONE) {
		area = place->area;
		/* Its background is flat, as that around it is. */
		artwork->icon_style.background = artwork->paper;
		artwork->icon_style.color = place->ink;
		artwork->icon_style.has_color = true;
	}
	if (above)
		area.height = MAX(artwork->label.room_top - 1 - area.y, ICON_HEIGHT_MIN);
	artwork->icon_area = area;
	artwork->icon_geometry = (struct geometry){ area.width, area.height, geometry->format,
						    geometry->pixel_aspect };
}

int artwork_new(struct fonts *fonts, const struct face *face, const struct geometry *geometry,
		bool has_icon, struct artwork **ret, struct buffer *warnings, struct error *error)
{
	AUTO(artwork_free) struct artwork *artwork = calloc(1, sizeof(*artwork));
	int margin = MIN(geometry->width, geometry->height) < 48 ? 1 : 2, r;
	struct label_place place = {
		geometry,
		{ margin, margin, geometry->width - 2 * margin, geometry->height - 2 * margin },
		.ink = style_ink(&face->style),
		.paper = face->style.background,
		.margin = margin,
	};

	if (!artwork)
		return error_no_memory(error);
	if (*face->text || face->meter.type != METER_NONE)
		keep_apart(&place.ink, &place.paper, geometry->format);
	place.paper = as_shown(place.paper, geometry->format, &face->style);
	*artwork = (struct artwork){ *geometry, .blink_us = face->blink_us, .paper = place.paper };
	if (face->meter.type != METER_NONE)
		add_meter(artwork, face, place.ink, !has_icon && !*face->text, &place.area);
	if (has_icon)
		place.role = face->label_below ? LABEL_BELOW_ICON : LABEL_OVER_ICON;
	r = label_make(fonts, face, &place, &artwork->label, warnings, error);
	if (r < 0)
		return r;
	if (warnings && artwork->label.uses_ink && place.role != LABEL_OVER_ICON &&
	    colors_look_alike(as_shown(place.ink, geometry->format, &face->style), place.paper,
			      geometry->format))
		buffer_printf(warnings, "the label has the colour of its background\n");
	if (warnings && face->meter.type != METER_NONE &&
	    colors_look_alike(artwork->dial.meter.color, place.paper, geometry->format))
		buffer_printf(warnings, "the meter has the colour of its background\n");
	place_icon(artwork, face, &place);
	artwork->window = place.area;
	if (artwork->label.image && artwork->label.direction != 0)
		artwork->marquee_steps = artwork->label.image->width;
	*ret = TAKE(artwork);
	return 0;
}

void artwork_free(struct artwork *artwork)
{
	if (artwork)
		image_free(artwork->label.image);
	free(artwork);
}

void artwork_paint_backdrop(const struct artwork *artwork, const struct frame *icon,
			    struct frame *frame)
{
	frame_fill(frame, color_to_pixel(artwork->paper, frame->format));
	for (int y = 0; icon && y < icon->height; y++)
		memcpy(&frame->pixels[(artwork->icon_area.y + y) * frame->width +
				      artwork->icon_area.x],
		       &icon->pixels[y * icon->width], icon->width * sizeof(icon->pixels[0]));
}

static void paint_label(const struct artwork *artwork, int step, struct frame *frame)
{
	const struct label *label = &artwork->label;
	int loop = label->image->width;

	for (int y = 0; y < label->image->height; y++) {
		uint16_t *row = &frame->pixels[(label->top + y) * frame->width];
		bool moves = label->moving_rows[y];
		int x = moves ? artwork->window.x : 0;
		int end = moves ? x + artwork->window.width : frame->width;
		int column =
			(label->origin + x + loop + (moves ? step * label->direction : 0)) % loop;

		for (; x < end; x++, column = column + 1 < loop ? column + 1 : 0) {
			const uint8_t *pixel = image_pixel(label->image, column, y);

			if (pixel[3] == 255)
				row[x] = color_to_pixel(rgb_load(pixel), frame->format);
			else if (pixel[3] > 0)
				row[x] = color_to_pixel(
					color_blend(color_from_pixel(row[x], frame->format),
						    rgb_load(pixel), pixel[3]),
					frame->format);
		}
	}
}

void artwork_paint(const struct artwork *artwork, const struct moment *moment, struct frame *frame)
{
	if (moment->dark) {
		frame_fill(frame, 0);
		return;
	}
	if (moment->backdrop)
		frame_copy(frame, moment->backdrop);
	else
		artwork_paint_backdrop(artwork, moment->icon, frame);
	dial_paint(&artwork->dial, moment->trend, frame);
	if (artwork->label.image)
		paint_label(artwork, moment->marquee_step, frame);
	if (artwork->icon_style.only_256_colors)
		frame_reduce_to_256(frame);
}
