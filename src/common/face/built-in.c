/* SPDX-License-Identifier: MIT */
#include "face/built-in.h"

#include "face/built-in-glyphs.h"
#include "face/characters.h"
#include "picture/font7x10.h"

#define SMALL_PITCH 6
#define SMALL_CAP_HEIGHT 7
#define LARGE_CAP_HEIGHT 8
#define ACCENT_WIDTH 5
#define ACCENT_HEIGHT 2
#define FIRST_ACCENT_BELOW 0x0327
/* Rows above the baseline, with those of a large capital's accent; and all rows. */
#define ASCENT (LARGE_CAP_HEIGHT + 1 + ACCENT_HEIGHT)
#define ROWS (ASCENT + 2)

/* The lowest bit of a row is the glyph's first column with ink. */
struct bitmap {
	unsigned rows[ROWS];
};

/* Adds the character, if the strip has it, with its first row at @top. */
static bool take(const struct strip *strip, int pitch, uint32_t character, int top,
		 struct bitmap *bitmap)
{
	int at = 0;

	while (strip->characters[at] && strip->characters[at] != character)
		at++;
	for (int y = 0; strip->characters[at] && y < MIN(STRIP_ROWS, ROWS - top); y++)
		for (int x = 0; x < pitch - 1; x++)
			bitmap->rows[top + y] |= (strip->rows[y][at * pitch + x] == '#') << x;
	return strip->characters[at] != 0;
}

static unsigned columns_of(const struct bitmap *bitmap)
{
	unsigned columns = 0;

	for (int y = 0; y < ROWS; y++)
		columns |= bitmap->rows[y];
	return columns;
}

static int width_of(const struct bitmap *bitmap)
{
	return columns_of(bitmap) ? 32 - __builtin_clz(columns_of(bitmap)) : 0;
}

static int first_row_of(const struct bitmap *bitmap)
{
	int y = 0;

	while (y < ASCENT && !bitmap->rows[y])
		y++;
	return y;
}

static void trim(struct bitmap *bitmap)
{
	int blank = columns_of(bitmap) ? __builtin_ctz(columns_of(bitmap)) : 0;

	for (int y = 0; y < ROWS; y++)
		bitmap->rows[y] >>= blank;
}

static bool take_plain(uint32_t character, bool small, struct bitmap *bitmap)
{
	const int top = ASCENT - LARGE_CAP_HEIGHT;

	if (character == NO_BREAK_SPACE)
		return true;
	if (!small && character < 0x7F) {
		for (int y = 0; y < FONT7X10_CELL_HEIGHT; y++)
			for (int x = 0; x < FONT7X10_CELL_WIDTH; x++)
				bitmap->rows[top + y] |= font7x10_is_ink(character, x, y) << x;
		return true;
	}
	if (!small && take(&large_strip, FONT7X10_CELL_WIDTH, character, top, bitmap))
		return true;
	for (size_t i = 0; i < ARRAY_SIZE(small_strips); i++)
		if (take(&small_strips[i], SMALL_PITCH, character, ASCENT - SMALL_CAP_HEIGHT,
			 bitmap))
			return true;
	return false;
}

/* A small line has no room above a capital, which so loses its second row and its last but one. */
static void shorten(struct bitmap *letter)
{
	unsigned *rows = &letter->rows[ASCENT - SMALL_CAP_HEIGHT];
	const unsigned kept[SMALL_CAP_HEIGHT] = {
		0, 0, rows[0], rows[2], rows[3], rows[4], rows[6]
	};

	memcpy(rows, kept, sizeof(kept));
}

static bool take_accented(uint32_t character, bool small, struct bitmap *bitmap)
{
	const int cap_top = ASCENT - (small ? SMALL_CAP_HEIGHT : LARGE_CAP_HEIGHT);
	struct bitmap mark = { 0 };
	uint32_t letter, accent;
	int top = ASCENT, width;

	if (!character_decompose(character, &letter, &accent) || letter >= 0x7F)
		return false;
	take_plain(letter, small, bitmap);
	if (accent < FIRST_ACCENT_BELOW) {
		if (letter == 'i' || letter == 'j')
			bitmap->rows[cap_top] = 0;
		if (small && bitmap->rows[cap_top])
			shorten(bitmap);
		top = first_row_of(bitmap) - ACCENT_HEIGHT - !small;
	}
	trim(bitmap);
	width = width_of(bitmap);
	if (!take(width == ACCENT_WIDTH - 1 ? &narrow_accent_strip : &accent_strip, SMALL_PITCH,
		  accent, top, &mark))
		return false;
	for (int y = 0; y < ROWS; y++) {
		unsigned row = mark.rows[y];

		/* Over a large letter of even width, the middle column is doubled. */
		if (width == ACCENT_WIDTH + 1)
			row = (row & 7) | (row >> 2) << 3;
		else if (width > ACCENT_WIDTH)
			row <<= (width - ACCENT_WIDTH) / 2;
		else
			bitmap->rows[y] <<= (ACCENT_WIDTH - width) / 2;
		bitmap->rows[y] |= row;
	}
	return true;
}

static bool find(uint32_t character, bool small, struct bitmap *ret)
{
	bool found;

	*ret = (struct bitmap){ 0 };
	found = take_plain(character, small, ret) || take_accented(character, small, ret);
	if (!found) {
		*ret = (struct bitmap){ 0 };
		take_plain(small ? u'□' : '\0', small, ret);
	}
	trim(ret);
	return found;
}

bool built_in_has(uint32_t character)
{
	struct bitmap bitmap;

	return find(character, true, &bitmap);
}

struct glyph_box built_in_measure(uint32_t character, const struct type_size *size)
{
	int scale_x = pixel_font_scale_x(FONT7X10_CELL_HEIGHT, size),
	    scale_y = pixel_font_scale_y(FONT7X10_CELL_HEIGHT, size), width, end = ROWS;
	int cap_height = size->small ? SMALL_CAP_HEIGHT : LARGE_CAP_HEIGHT;
	struct bitmap bitmap;

	find(character, size->small, &bitmap);
	width = width_of(&bitmap);
	while (end > ASCENT && !bitmap.rows[end - 1])
		end--;
	/* Each glyph is only as wide as its ink, so that more fit on a line. */
	return (struct glyph_box){
		.advance = (width > 0 ? width + 1 : cap_height / 2) * scale_x,
		.line_height = (size->small ? FONT_SIZE_SMALL : FONT7X10_CELL_HEIGHT) * scale_y,
		.cap_height = cap_height * scale_y,
		.right = width * scale_x,
		.top = MAX(ASCENT - first_row_of(&bitmap), cap_height) * scale_y,
		.bottom = (ASCENT - end) * scale_y,
	};
}

void built_in_paint(uint32_t character, const struct type_size *size, bool thicken,
		    struct canvas *canvas, int left, int top)
{
	int scale_x = pixel_font_scale_x(FONT7X10_CELL_HEIGHT, size),
	    scale_y = pixel_font_scale_y(FONT7X10_CELL_HEIGHT, size), first;
	struct bitmap bitmap;

	find(character, size->small, &bitmap);
	for (int y = 0; thicken && y < ROWS; y++)
		bitmap.rows[y] |= bitmap.rows[y] << 1 & ~(bitmap.rows[y] >> 1);
	first = MIN(first_row_of(&bitmap),
		    ASCENT - (size->small ? SMALL_CAP_HEIGHT : LARGE_CAP_HEIGHT));
	for (int y = 0; y < (ROWS - first) * scale_y; y++)
		for (int x = 0; bitmap.rows[first + y / scale_y] >> x / scale_x; x++)
			if (bitmap.rows[first + y / scale_y] >> x / scale_x & 1)
				canvas_add(canvas, left + x, top + y, canvas->ink, 255);
}
