/* SPDX-License-Identifier: MIT */
#include <math.h>
#include <stdio.h>

#include "base/unicode.h"
#include "ctl/view.h"
#include "picture/font7x10.h"
#include "picture/png-file.h"

/* In pixels of the sheet. */
#define ZOOM 4 /* the shorter side of a panel's pixel */
#define BEZEL 16
#define CORNER 18
#define SPACING 32
#define NAME_ZOOM 2
#define NAME_TOP 12
#define DETAIL_TOP (NAME_TOP + NAME_ZOOM * FONT7X10_CELL_HEIGHT + 6)
#define CAPTION_HEIGHT (DETAIL_TOP + FONT7X10_CELL_HEIGHT)
#define BAND_WIDTH_MAX 1320 /* four 64x48 keys */
#define SHEET_MEGAPIXELS_MAX 64

/* How much darker the seams between pixels are. */
#define SEAM_SHADE 0.22

static const struct rgb paper = { 0x17, 0x19, 0x1E }, bezel = { 0x2C, 0x30, 0x38 },
			rim = { 0x4A, 0x50, 0x5C }, name_ink = { 0xEC, 0xEE, 0xF2 },
			detail_ink = { 0x98, 0xA0, 0xAE };

static int glass_width(const struct tile *tile)
{
	return (int)lround(tile->image.width * ZOOM * fmax(tile->panel.geometry.pixel_aspect, 1));
}

static int glass_height(const struct tile *tile)
{
	return (int)lround(tile->image.height * ZOOM / fmin(tile->panel.geometry.pixel_aspect, 1));
}

static void blend(const struct rgb_image *sheet, int x, int y, struct rgb color, double share)
{
	const uint8_t channels[] = { color.r, color.g, color.b };
	uint8_t *pixel = rgb_image_at(sheet, x, y);

	for (int i = 0; i < 3; i++)
		pixel[i] = (uint8_t)lround(pixel[i] + (channels[i] - pixel[i]) * share);
}

static void paint_rounded(const struct rgb_image *sheet, struct rect area, int radius,
			  struct rgb color)
{
	for (int y = 0; y < area.height; y++) {
		for (int x = 0; x < area.width; x++) {
			double dx = fmax(radius - 0.5 - MIN(x, area.width - 1 - x), 0);
			double dy = fmax(radius - 0.5 - MIN(y, area.height - 1 - y), 0);

			blend(sheet, area.x + x, area.y + y, color,
			      CLAMP(radius + 0.5 - hypot(dx, dy), 0, 1));
		}
	}
}

/* How much of the span from @at to @at + 1 lies on a seam, which is the last 1 of every @pitch. */
static double seam_share(int at, double pitch)
{
	return fmax(1 - fabs(remainder(at + 1, pitch)), 0);
}

static void paint_glass(const struct rgb_image *sheet, struct rect area, const struct tile *tile)
{
	double pitch_x = (double)area.width / tile->image.width;
	double pitch_y = (double)area.height / tile->image.height;

	for (int y = 0; y < area.height; y++) {
		for (int x = 0; x < area.width; x++) {
			double seam = fmax(seam_share(x, pitch_x), seam_share(y, pitch_y));

			memcpy(rgb_image_at(sheet, area.x + x, area.y + y),
			       rgb_image_at(&tile->image, (int)((x + 0.5) / pitch_x),
					    (int)((y + 0.5) / pitch_y)),
			       3);
			blend(sheet, area.x + x, area.y + y, (struct rgb){ 0 }, seam * SEAM_SHADE);
		}
	}
}

/* Centred in @line, smaller if it must be, and at the last cut short. */
static void paint_text(const struct rgb_image *sheet, struct frame *cell, struct rect line,
		       const char *text, int zoom, struct rgb ink)
{
	int length = (int)strlen(text), left;

	while (zoom > 1 && length * cell->width * zoom > line.width)
		zoom--;
	length = MIN(length, line.width / cell->width);
	left = line.x + (line.width - length * cell->width * zoom) / 2;

	for (; length > 0 && *text; length--, left += cell->width * zoom) {
		font7x10_draw(cell, 0, 0, utf8_next(&text), 1, 0);
		for (int y = 0; y < cell->height * zoom; y++)
			for (int x = 0; x < cell->width * zoom; x++)
				if (cell->pixels[y / zoom * cell->width + x / zoom])
					blend(sheet, left + x, line.y + y, ink, 1);
	}
}

static struct rect inset(struct rect area, int by)
{
	return (struct rect){ area.x + by, area.y + by, area.width - 2 * by, area.height - 2 * by };
}

static void paint_tile(const struct rgb_image *sheet, struct frame *cell, struct rect body,
		       const struct tile *tile)
{
	struct rect line = { body.x, body.y + body.height + NAME_TOP, body.width };
	const char *remark = tile_remark(tile);
	char detail[128];

	paint_rounded(sheet, body, CORNER, rim);
	paint_rounded(sheet, inset(body, 1), CORNER - 1, bezel);
	paint_rounded(sheet, inset(body, BEZEL / 2), CORNER - BEZEL / 2, (struct rgb){ 0 });
	paint_glass(sheet, inset(body, BEZEL), tile);

	paint_text(sheet, cell, line, tile->panel.name, NAME_ZOOM, name_ink);
	snprintf(detail, sizeof(detail), "%s%s%s", json_text(tile->panel.json, "model"),
		 *remark ? ", " : "", remark);
	line.y += DETAIL_TOP - NAME_TOP;
	paint_text(sheet, cell, line, detail, 1, detail_ink);
}

/* Each band is centred, and has its captions level. Returns the sheet's size. */
static struct rect place_in_bands(size_t count, struct rect *bodies)
{
	struct rect sheet = { .width = 2 * SPACING, .height = SPACING };

	for (size_t first = 0, end; first < count; first = end) {
		int width = -SPACING, height = 0;

		for (end = first; end < count; end++) {
			struct rect *body = &bodies[end];

			body->x = width + SPACING;
			if (end > first && body->x + body->width > BAND_WIDTH_MAX)
				break;
			width = body->x + body->width;
			height = MAX(height, body->height);
		}
		for (size_t i = first; i < end; i++) {
			bodies[i].x -= width / 2;
			bodies[i].y = sheet.height + height - bodies[i].height;
		}
		sheet.width = MAX(sheet.width, width + 2 * SPACING);
		sheet.height += height + CAPTION_HEIGHT + SPACING;
	}
	for (size_t i = 0; i < count; i++)
		bodies[i].x += sheet.width / 2;
	return sheet;
}

static struct rect place(const struct tiles *tiles, struct rect *bodies)
{
	struct rect sheet;

	for (size_t i = 0; i < tiles->count; i++)
		bodies[i] = (struct rect){ .width = glass_width(&tiles->items[i]) + 2 * BEZEL,
					   .height = glass_height(&tiles->items[i]) + 2 * BEZEL };
	if (tiles->grid.kind == GRID_LIST)
		return place_in_bands(tiles->count, bodies);
	sheet = grid_place(&tiles->grid, bodies, SPACING, CAPTION_HEIGHT + SPACING);
	for (size_t i = 0; i < tiles->count; i++) {
		bodies[i].x += SPACING;
		bodies[i].y += SPACING;
	}
	sheet.width += 2 * SPACING;
	sheet.height += CAPTION_HEIGHT + 2 * SPACING;
	return sheet;
}

int view_sheet(const struct tiles *tiles, struct buffer *png, struct error *error)
{
	AUTO(frame_free) struct frame *cell = NULL;
	AUTO_FREE struct rect *bodies = NULL;
	AUTO_FREE uint8_t *bytes = NULL;
	struct rgb_image sheet;
	struct rect size;

	if (tiles->count == 0)
		return error_set(error, ERROR_NOT_FOUND, "no panel is configured");
	cell = frame_new(FONT7X10_CELL_WIDTH, FONT7X10_CELL_HEIGHT, PIXEL_MONO);
	bodies = calloc(tiles->count, sizeof(*bodies));
	if (!cell || !bodies)
		return error_no_memory(error);
	size = place(tiles, bodies);
	if ((int64_t)size.width * size.height > SHEET_MEGAPIXELS_MAX * INT64_C(1000000))
		return error_set(
			error, ERROR_TOO_LARGE,
			"at their positions these panels take %dx%d pixels, and the picture "
			"has at most %d megapixels; name fewer panels",
			size.width, size.height, SHEET_MEGAPIXELS_MAX);
	bytes = calloc((size_t)size.width * size.height, 3);
	if (!bytes)
		return error_no_memory(error);

	sheet = (struct rgb_image){ size.width, size.height, bytes };
	for (int y = 0; y < sheet.height; y++)
		for (int x = 0; x < sheet.width; x++)
			blend(&sheet, x, y, paper, 1);
	for (size_t i = 0; i < tiles->count; i++)
		paint_tile(&sheet, cell, bodies[i], &tiles->items[i]);
	return png_encode_rgb(bytes, sheet.width, sheet.height, png) < 0 ? error_no_memory(error)
									 : 0;
}
