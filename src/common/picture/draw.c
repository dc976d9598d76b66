/* SPDX-License-Identifier: MIT */
#include "picture/draw.h"

#include "base/macro.h"

/* What is left of @area inside the frame; a side of 0 or less means nothing. */
static struct rect clip(const struct frame *frame, struct rect area)
{
	int x = MAX(area.x, 0), y = MAX(area.y, 0);

	return (struct rect){ x, y, MIN(area.x + area.width, frame->width) - x,
			      MIN(area.y + area.height, frame->height) - y };
}

void draw_fill(struct frame *frame, struct rect area, uint16_t pixel)
{
	area = clip(frame, area);
	for (int y = area.y; y < area.y + area.height; y++)
		for (int x = area.x; x < area.x + area.width; x++)
			frame->pixels[y * frame->width + x] = pixel;
}

void draw_line(struct frame *frame, int x1, int y1, int x2, int y2, uint16_t pixel)
{
	int steps = MAX(MAX(abs(x2 - x1), abs(y2 - y1)), 1);

	/* Each point is rounded by itself, so a line is the same from either end. The bias keeps
	 * the division away from negative numbers, which it would round the other way. */
	for (int i = 0; i <= steps; i++) {
		int bias = (2 * DRAW_COORDINATE_MAX + 1) * steps;
		int x = (2 * (x1 * (steps - i) + x2 * i) + bias) / (2 * steps);
		int y = (2 * (y1 * (steps - i) + y2 * i) + bias) / (2 * steps);

		draw_fill(frame,
			  (struct rect){ x - DRAW_COORDINATE_MAX, y - DRAW_COORDINATE_MAX, 1, 1 },
			  pixel);
	}
}

void draw_outline(struct frame *frame, struct rect area, uint16_t pixel)
{
	if (area.width < 1 || area.height < 1)
		return;
	draw_fill(frame, (struct rect){ area.x, area.y, area.width, 1 }, pixel);
	draw_fill(frame, (struct rect){ area.x, area.y + area.height - 1, area.width, 1 }, pixel);
	draw_fill(frame, (struct rect){ area.x, area.y, 1, area.height }, pixel);
	draw_fill(frame, (struct rect){ area.x + area.width - 1, area.y, 1, area.height }, pixel);
}

void draw_copy(struct frame *frame, struct rect area, int to_x, int to_y)
{
	int dx = to_x - area.x, dy = to_y - area.y;
	struct rect from = clip(frame, area);
	struct rect to =
		clip(frame, (struct rect){ from.x + dx, from.y + dy, from.width, from.height });

	if (to.width < 1)
		return;
	for (int i = 0; i < to.height; i++) {
		int y = dy > 0 ? to.y + to.height - 1 - i : to.y + i;

		memmove(&frame->pixels[y * frame->width + to.x],
			&frame->pixels[(y - dy) * frame->width + to.x - dx],
			sizeof(uint16_t) * to.width);
	}
}

/* The SSD1331 leaves the lowest quarter of the levels alone and divides the others by four. */
static int dim_level(int level, int bits)
{
	return level < 1 << (bits - 2) ? level : level / 4;
}

static uint16_t dim_pixel(uint16_t pixel, enum pixel_format format, int x, int y)
{
	if (format == PIXEL_MONO)
		return (x + y) % 2 ? 0 : pixel;
	if (format == PIXEL_GREY)
		return dim_level(pixel, 4);
	return dim_level(pixel >> 11, 5) << 11 | dim_level(pixel >> 5 & 0x3F, 6) << 5 |
	       dim_level(pixel & 0x1F, 5);
}

void draw_dim(struct frame *frame, struct rect area)
{
	area = clip(frame, area);
	for (int y = area.y; y < area.y + area.height; y++) {
		uint16_t *row = &frame->pixels[y * frame->width];

		for (int x = area.x; x < area.x + area.width; x++)
			row[x] = dim_pixel(row[x], frame->format, x, y);
	}
}

void draw_progress(struct frame *frame, struct rect area, int percent, uint16_t bar,
		   uint16_t background)
{
	draw_fill(frame, area, background);
	/* An outline and a gap, where they leave room for the bar. */
	if (area.width > 4 && area.height > 4) {
		draw_outline(frame, area, bar);
		area = (struct rect){ area.x + 2, area.y + 2, area.width - 4, area.height - 4 };
	}
	area.width = (area.width * CLAMP(percent, 0, 100) + 50) / 100;
	draw_fill(frame, area, bar);
}
