/* SPDX-License-Identifier: MIT */
#include "wear/map.h"

#include <stdio.h>

#include "picture/draw.h"
#include "picture/font7x10.h"
#include "picture/png-file.h"
#include "wear/life.h"

#define MAP_WIDTH_MIN 384
#define MARGIN 8
#define SCALE_HEIGHT 10
#define LINE_HEIGHT (FONT7X10_CELL_HEIGHT + 4)
#define PAPER ((struct rgb){ 32, 32, 36 })

/* Lightness rises all the way, so that it also reads without colour vision. */
static uint16_t heat(double share)
{
	static const struct rgb stops[] = {
		{ 0, 0, 0 }, { 72, 16, 112 }, { 184, 48, 88 }, { 248, 144, 16 }, { 255, 255, 192 },
	};
	int last = ARRAY_SIZE(stops) - 1, index = MIN((int)(share * last), last - 1);
	double mix = share * last - index;
	const struct rgb *from = &stops[index], *to = from + 1;
	struct rgb color = {
		(uint8_t)(from->r + (to->r - from->r) * mix),
		(uint8_t)(from->g + (to->g - from->g) * mix),
		(uint8_t)(from->b + (to->b - from->b) * mix),
	};

	return color_to_pixel(color, PIXEL_COLOR);
}

static void paint_heat(struct frame *frame, const struct wear *wear, double worst_hours)
{
	size_t plane = wear_plane_size(wear);

	for (size_t i = 0; worst_hours > 0 && i < plane; i++) {
		uint32_t units = 0;

		for (int channel = 0; channel < wear_channel_count(wear); channel++)
			units = MAX(units, wear->units[channel * plane + i]);
		frame->pixels[i] = heat(wear_units_to_hours(units) / worst_hours);
	}
}

static void write_text(struct frame *page, int x, int y, const char *text)
{
	for (; *text; text++, x += FONT7X10_CELL_WIDTH)
		font7x10_draw(page, x, y, (unsigned char)*text, pixel_white(PIXEL_COLOR),
			      color_to_pixel(PAPER, PIXEL_COLOR));
}

static void draw_scale(struct frame *page, int y, const struct part *part, double worst_hours)
{
	int width = page->width - 2 * MARGIN;
	double budget = life_budget_hours(part);
	char top[32];

	for (int x = 0; x < width; x++)
		draw_fill(page, (struct rect){ MARGIN + x, y, 1, SCALE_HEIGHT },
			  heat((double)x / (width - 1)));
	snprintf(top, sizeof(top), budget > 0 ? "%.3g %%" : "%.3g h",
		 budget > 0 ? 100 * worst_hours / budget : worst_hours);
	y += LINE_HEIGHT;
	write_text(page, MARGIN, y, "0");
	write_text(page, MARGIN + width - (int)strlen(top) * FONT7X10_CELL_WIDTH, y, top);
	write_text(page, MARGIN, y + LINE_HEIGHT,
		   budget > 0 ? "Share of rated life used" : "Hours at full drive");
}

int wear_map_encode(const struct wear *wear, int rotate, struct buffer *out)
{
	const struct geometry *own = &wear->part->geometry;
	struct geometry mounted = geometry_rotate(own, rotate);
	int zoom = (MAP_WIDTH_MIN + mounted.width - 1) / mounted.width;
	int scale_y = mounted.height * zoom + 2 * MARGIN;
	double worst_hours = wear_summarize(wear).worst_hours;
	AUTO(frame_free) struct frame *map = frame_new(own->width, own->height, PIXEL_COLOR);
	AUTO(frame_free)
	struct frame *turned = frame_new(mounted.width, mounted.height, PIXEL_COLOR);
	AUTO(frame_free)
	struct frame *page = frame_new(mounted.width * zoom + 2 * MARGIN,
				       scale_y + 3 * LINE_HEIGHT + 4, PIXEL_COLOR);

	if (!map || !turned || !page)
		return -ENOMEM;
	paint_heat(map, wear, worst_hours);
	frame_rotate(turned, map, rotate);

	frame_fill(page, color_to_pixel(PAPER, PIXEL_COLOR));
	for (int y = 0; y < turned->height; y++)
		for (int x = 0; x < turned->width; x++)
			draw_fill(page,
				  (struct rect){ MARGIN + x * zoom, MARGIN + y * zoom, zoom, zoom },
				  turned->pixels[y * turned->width + x]);
	draw_scale(page, scale_y, wear->part, worst_hours);
	return png_encode(page, out);
}
