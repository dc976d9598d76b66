/* SPDX-License-Identifier: MIT */
#pragma once

#include <assert.h>

#include "base/macro.h"
#include "picture/frame.h"

#define MASK_COLUMNS 128
#define MASK_ROWS 64

/* A bit for each pixel. A word is a column, with the top row in its lowest bit: vector units
 * build such words side by side, and a larger panel is planned in bands. */
struct mask {
	uint64_t columns[MASK_COLUMNS];
};

/* @count is 1 to 64. */
static inline uint64_t bits_span(int first, int count)
{
	return UINT64_MAX >> (64 - count) << first;
}

/* These two need a bit that is set. */
static inline int bits_first(uint64_t bits)
{
	return __builtin_ctzll(bits);
}

static inline int bits_end(uint64_t bits)
{
	return 64 - __builtin_clzll(bits);
}

static inline uint64_t rect_rows(struct rect area)
{
	assert(area.y >= 0 && area.height > 0 && area.y + area.height <= MASK_ROWS);
	return bits_span(area.y, area.height);
}

/* The rows in which @area has a bit set. */
static inline uint64_t mask_rows(const struct mask *mask, struct rect area)
{
	uint64_t rows = 0;

	for (int x = area.x; x < area.x + area.width; x++)
		rows |= mask->columns[x];
	return rows & rect_rows(area);
}

static inline int mask_count(const struct mask *mask, struct rect area)
{
	uint64_t rows = rect_rows(area);
	int count = 0;

	for (int x = area.x; x < area.x + area.width; x++)
		count += __builtin_popcountll(mask->columns[x] & rows);
	return count;
}

/* Shrinks @area to its set bits. Returns false if it has none. */
static inline bool mask_trim(const struct mask *mask, struct rect *area)
{
	uint64_t rows = mask_rows(mask, *area);

	if (!rows)
		return false;
	for (; !(mask->columns[area->x] & rows); area->width--)
		area->x++;
	while (!(mask->columns[area->x + area->width - 1] & rows))
		area->width--;
	area->y = bits_first(rows);
	area->height = bits_end(rows) - area->y;
	return true;
}
