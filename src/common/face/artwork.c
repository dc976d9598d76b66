/* SPDX-License-Identifier: MIT */
#include "face/artwork.h"

#include "picture/convert.h"

/* Of 255: on a part without colour, a meter needs this much to stand out from its own track. */
#define METER_CONTRAST_MIN 96
#define ICON_HEIGHT_MIN 4
/* What a QR code leaves to the rest of its face: a line below it, or a short word beside it. */
#define CAPTION_HEIGHT 10
#define CAPTION_WIDTH 32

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
	if (face->cell.gauge_width > 0) {
		dial->area = *room = face->cell.area;
		dial->area.width = face->cell.gauge_width;
		room->x += dial->area.width + ICON_GAP;
		room->width -= dial->area.width + ICON_GAP;
	} else if (alone && face_is_cell(face)) {
		dial->area = face->cell.area;
	}
}

static int square_width(const struct geometry *geometry, int height)
{
	return (int)(height / geometry_pixel_aspect(geometry) + 0.5);
}

/* Takes the code's share of @room. That does not depend on what a text says, so nothing moves when
 * a value changes, and an icon that was fitted once stays right. */
static struct rect place_qr(const struct face *face, const struct geometry *geometry, bool has_icon,
			    struct rect *room)
{
	struct rect share = { .width = geometry->width, .height = geometry->height };
	enum arrangement asked = has_icon ? ARRANGE_OVER : face->arrangement;
	int right = room->x + room->width, bottom = room->y + room->height;
	int free_width = MAX(share.width - CAPTION_WIDTH, share.width / 2);
	bool is_crowded = has_icon || face->meter.type != METER_NONE;
	int caption = MAX(CAPTION_HEIGHT, share.height / (is_crowded ? 3 : 6));

	if (!is_crowded && !*face->text)
		return share;
	if (asked == ARRANGE_LEFT || (asked == ARRANGE_OVER && free_width >= share.height)) {
		share.width = MIN(square_width(geometry, share.height), free_width);
		room->x = MIN(share.width + ICON_GAP, right - 1);
		room->width = right - room->x;
	} else {
		share.height = MIN((int)(share.width * MAX(geometry_pixel_aspect(geometry), 1)),
				   MAX(share.height - caption, share.height / 2));
		room->y = MIN(share.height + (caption > CAPTION_HEIGHT ? ICON_GAP : 0), bottom - 1);
		room->height = bottom - room->y;
	}
	return share;
}

/* Likewise for an icon at the left: a square, of at most two fifths of the width. */
static struct rect take_left(const struct geometry *geometry, struct rect *room)
{
	struct rect share = *room;
	int taken;

	share.width = MAX(MIN(square_width(geometry, room->height), room->width * 2 / 5), 1);
	taken = MIN(share.width + ICON_GAP, room->width - 1);
	room->x += taken;
	room->width -= taken;
	return share;
}

/* @area is what the icon has, less a label below it. */
static void place_icon(struct artwork *artwork, const struct face *face,
		       const struct label_place *place, struct rect area)
{
	const struct geometry *geometry = &artwork->geometry;
	bool above = place->role == LABEL_BELOW_ICON && artwork->label.image;

	artwork->icon_style = face->style;
	if (above || face->meter.type != METER_NONE || face->has_qr ||
	    face->arrangement == ARRANGE_LEFT || face_is_cell(face)) {
		/* Its background is flat, as that around it is. */
		artwork->icon_style.background = artwork->paper;
		artwork->icon_style.color = place->ink;
		artwork->icon_style.has_color = true;
	} else {
		area = (struct rect){ .width = geometry->width, .height = geometry->height };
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
	struct rect icon_area;

	if (!artwork)
		return error_no_memory(error);
	if (face_is_cell(face)) {
		place.area = face->cell.area;
		place.margin = 0;
	}
	if (*face->text || face->meter.type != METER_NONE)
		keep_apart(&place.ink, &place.paper, geometry->format);
	place.paper = as_shown(place.paper, geometry->format, &face->style);
	*artwork = (struct artwork){ *geometry, .blink_us = face->blink_us, .paper = place.paper };
	if (face->has_qr) {
		r = qr_make(face->qr, geometry, place_qr(face, geometry, has_icon, &place.area),
			    &artwork->qr, warnings, error);
		if (r < 0)
			return r;
	}
	if (face->meter.type != METER_NONE)
		add_meter(artwork, face, place.ink, !has_icon && !*face->text, &place.area);
	icon_area = place.area;
	if (has_icon && face->arrangement == ARRANGE_LEFT) {
		icon_area = take_left(geometry, &place.area);
		place.align = ALIGN_START;
	} else if (has_icon) {
		place.role =
			face->arrangement == ARRANGE_BELOW ? LABEL_BELOW_ICON : LABEL_OVER_ICON;
	}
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
	place_icon(artwork, face, &place, icon_area);
	artwork->window = place.area;
	if (artwork->label.image && artwork->label.direction != 0)
		artwork->marquee_steps = artwork->label.image->width;
	*ret = TAKE(artwork);
	return 0;
}

void artwork_free(struct artwork *artwork)
{
	if (!artwork)
		return;
	image_free(artwork->label.image);
	frame_free(artwork->qr.picture);
	free(artwork);
}

static void paste(struct frame *frame, const struct frame *picture, int left, int top)
{
	for (int y = 0; picture && y < MIN(picture->height, frame->height - top); y++)
		memcpy(&frame->pixels[(top + y) * frame->width + left],
		       &picture->pixels[y * picture->width],
		       picture->width * sizeof(picture->pixels[0]));
}

void artwork_paint_backdrop(const struct artwork *artwork, const struct frame *icon,
			    struct frame *frame)
{
	frame_fill(frame, color_to_pixel(artwork->paper, frame->format));
	paste(frame, icon, artwork->icon_area.x, artwork->icon_area.y);
}

static void paint_label(const struct artwork *artwork, const int *line_steps, struct frame *frame)
{
	const struct label *label = &artwork->label;
	int loop = label->image->width;

	for (int y = 0; y < label->image->height; y++) {
		uint16_t *row = &frame->pixels[(label->top + y) * frame->width];
		bool moves = label->moving_rows[y];
		int step = moves ? line_steps[label->moving_rows[y] - 1] : 0;
		int x = moves ? artwork->window.x : 0;
		int end = moves ? x + artwork->window.width : frame->width;
		int column = (label->origin + x + loop + step * label->direction) % loop;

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
		paint_label(artwork, moment->line_steps, frame);
	paste(frame, artwork->qr.picture, artwork->qr.x, artwork->qr.y);
	if (artwork->icon_style.only_256_colors)
		frame_reduce_to_256(frame);
}
