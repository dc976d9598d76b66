/* SPDX-License-Identifier: MIT */
#include "picture/draw.h"

#include "base/macro.h"
#include "picture/font7x10.h"

/* The outline and the gap inside it. */
#define INSET 2
#define BARS_HEIGHT_MIN (FONT7X10_CELL_HEIGHT + 2)

/* Centres @length characters in @area, at @scale times their size. */
static void draw_centred(struct frame *frame, struct rect area, const char *text, int length,
			 int scale, uint16_t ink)
{
	int width = length * FONT7X10_CELL_WIDTH;
	int left = area.x + (area.width - (width - 1) * scale) / 2;
	int top = area.y + (area.height - FONT7X10_CELL_HEIGHT * scale + 1) / 2;

	for (int y = 0; y < FONT7X10_CELL_HEIGHT; y++)
		for (int x = 0; x < width; x++)
			if (font7x10_is_ink((uint8_t)text[x / FONT7X10_CELL_WIDTH],
					    x % FONT7X10_CELL_WIDTH, y))
				draw_fill(frame,
					  (struct rect){ left + x * scale, top + y * scale, scale,
							 scale },
					  ink);
}

/* Names tend to differ at their ends, so one that is too long loses its middle. */
static int shorten(const char *name, int room, char *ret)
{
	int length = (int)strlen(name), head = (room - 1) / 2, tail = room - 1 - head;

	memcpy(ret, name, MIN(length, room));
	if (length <= room)
		return length;
	ret[head] = '~';
	memcpy(ret + head + 1, name + length - tail, tail);
	return room;
}

void draw_name(struct frame *frame, struct rect area, const char *name, int scale_max)
{
	char text[FRAME_PIXELS_MAX / (FONT7X10_CELL_WIDTH * FONT7X10_CELL_HEIGHT)];
	int columns = area.width / FONT7X10_CELL_WIDTH, rows = area.height / FONT7X10_CELL_HEIGHT;
	int length, scale;

	if (columns < 1 || rows < 1 || !*name)
		return;
	length = shorten(name, MIN(columns * rows, (int)sizeof(text)), text);
	scale = MIN(scale_max, MIN(columns / length, rows));
	if (scale > 1) {
		draw_centred(frame, area, text, length, scale, pixel_white(frame->format));
		return;
	}
	rows = (length + columns - 1) / columns;
	columns = (length + rows - 1) / rows;
	area.y += (area.height - rows * FONT7X10_CELL_HEIGHT + 1) / 2;
	area.height = FONT7X10_CELL_HEIGHT;
	for (int i = 0; i < length; i += columns, area.y += FONT7X10_CELL_HEIGHT)
		draw_centred(frame, area, text + i, MIN(columns, length - i), 1,
			     pixel_white(frame->format));
}

/* One bit has no levels to give the colours, so the bar is a pattern as dense as its luma. */
static void draw_pattern(struct frame *frame, struct rect area, struct rgb color)
{
	static const uint8_t thresholds[2][2] = { { 0, 128 }, { 192, 64 } };

	for (int y = area.y; y < area.y + area.height; y++)
		for (int x = area.x; x < area.x + area.width; x++)
			draw_fill(frame, (struct rect){ x, y, 1, 1 },
				  color_luma(color) > thresholds[y & 1][x & 1]);
}

static void draw_bars(struct frame *frame, struct rect area)
{
	static const struct rgb colors[] = { { 255, 0, 0 }, { 0, 255, 0 }, { 0, 0, 255 } };
	static const char labels[] = "RGB";

	for (int i = 0; i < 3; i++) {
		int left = area.width * i / 3, right = area.width * (i + 1) / 3;
		struct rect bar = { area.x + left, area.y, right - left, area.height };

		if (frame->format == PIXEL_MONO) {
			int width = FONT7X10_CELL_WIDTH + 3;

			draw_pattern(frame, bar, colors[i]);
			bar = (struct rect){ bar.x + (bar.width - width) / 2,
					     bar.y + (bar.height - BARS_HEIGHT_MIN) / 2, width,
					     BARS_HEIGHT_MIN };
		}
		draw_fill(frame, bar, color_to_pixel(colors[i], frame->format));
		bar.y++;
		draw_centred(frame, bar, &labels[i], 1, 1,
			     color_luma(colors[i]) > 127 ? 0 : pixel_white(frame->format));
	}
}

void draw_test_card(struct frame *frame, const char *name)
{
	int width = frame->width - 2 * INSET, height = frame->height - 2 * INSET;
	/* A narrow strip has room only for the name. */
	bool has_bars = MIN(width, height) >= BARS_HEIGHT_MIN + FONT7X10_CELL_HEIGHT;
	int bars_height = has_bars ? MAX(height / 3, BARS_HEIGHT_MIN) : 0;

	frame_fill(frame, 0);
	draw_name(frame, (struct rect){ INSET, INSET, width, height - bars_height }, name, 2);
	if (has_bars)
		draw_bars(frame,
			  (struct rect){ INSET, INSET + height - bars_height, width, bars_height });
	draw_outline(frame, (struct rect){ 0, 0, frame->width, frame->height },
		     pixel_white(frame->format));
}
