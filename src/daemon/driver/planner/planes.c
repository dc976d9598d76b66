/* SPDX-License-Identifier: MIT */
#include "driver/planner/planes.h"

/* Masks are built for this many rows at a time, in lanes as wide as a pixel. */
#define LANE_BITS 16

/* Inlining would lose the promise of restrict, on which vectorising without checks depends. */
#define KERNEL __attribute__((noinline)) static

enum test {
	TEST_DIFFERENCE,
	TEST_DEEP_COLOR,
	TEST_CORNER,
};

/* The whole blocks that hold the columns of an area. */
struct blocks {
	int x;
	size_t count;
};

static struct blocks blocks_of(struct rect area)
{
	int x = area.x / PLANE_BLOCK * PLANE_BLOCK;

	return (struct blocks){ x, (area.x + area.width - x + PLANE_BLOCK - 1) / PLANE_BLOCK };
}

void plane_load(struct plane *plane, const struct frame *frame, struct rect area)
{
	plane->width = area.width;
	plane->height = area.height;
	plane->stride = (area.width + PLANE_BLOCK - 1) / PLANE_BLOCK * PLANE_BLOCK;
	for (int y = 0; y < area.height; y++)
		memcpy(&plane->storage[plane_index(plane, 0, y)],
		       &frame->pixels[(area.y + y) * frame->width + area.x],
		       sizeof(uint16_t) * area.width);
}

KERNEL void mark_differences(uint16_t *restrict lanes, const uint16_t *a, const uint16_t *b,
			     uint16_t bit, size_t blocks)
{
	for (size_t x = 0; x < blocks * PLANE_BLOCK; x++) /* vectorised */
		lanes[x] |= a[x] != b[x] ? bit : 0;
}

KERNEL void mark_deep_colors(uint16_t *restrict lanes, const uint16_t *pixels, uint16_t bit,
			     size_t blocks)
{
	for (size_t x = 0; x < blocks * PLANE_BLOCK; x++) { /* vectorised */
		/* In each channel one low bit must equal the top bit, and the rest each other. */
		uint16_t unlike_top = (pixels[x] ^ pixels[x] >> 3) & 0x1082;
		uint16_t unlike_next = (pixels[x] ^ pixels[x] >> 1) & 0x0863;

		lanes[x] |= (uint16_t)(unlike_top | unlike_next) ? bit : 0;
	}
}

KERNEL void mark_corners(uint16_t *restrict lanes, const uint16_t *pixels, const uint16_t *left,
			 const uint16_t *above, uint16_t bit, size_t blocks)
{
	for (size_t x = 0; x < blocks * PLANE_BLOCK; x++) /* vectorised */
		lanes[x] |= (pixels[x] != left[x] ? bit : 0) & (pixels[x] != above[x] ? bit : 0);
}

KERNEL void score_row(int16_t *restrict scores, const uint16_t *wanted, const uint16_t *before,
		      const uint16_t *after, size_t blocks)
{
	for (size_t x = 0; x < blocks * PLANE_BLOCK; x++) /* vectorised */
		scores[x] = (after[x] == wanted[x]) - (before[x] == wanted[x]);
}

KERNEL void add_row(int16_t *restrict totals, const int16_t *scores, size_t blocks)
{
	for (size_t x = 0; x < blocks * PLANE_BLOCK; x++) /* vectorised */
		totals[x] += scores[x];
}

KERNEL int16_t sum_row(const int16_t *scores, const int16_t *keep, size_t blocks)
{
	uint16_t total = 0;

	for (size_t x = 0; x < blocks * PLANE_BLOCK; x++) /* vectorised */
		total += scores[x] & keep[x];
	return (int16_t)total;
}

static const uint16_t *slice_at(struct slice slice, int x, int y)
{
	return &slice.pixels[slice.offset + y * slice.stride + x];
}

static void build_mask(struct mask *mask, enum test test, const struct plane *plane,
		       struct slice other, struct rect area)
{
	uint16_t lanes[MASK_ROWS / LANE_BITS][MASK_COLUMNS] = { { 0 } };
	struct blocks blocks = blocks_of(area);
	uint64_t outside = ~rect_rows(area);

	for (int y = area.y; y < area.y + area.height; y++) {
		const uint16_t *row = slice_at(plane_slice(plane, 0, 0), blocks.x, y);
		const uint16_t *other_row = slice_at(other, blocks.x, y);
		uint16_t *lane = &lanes[y / LANE_BITS][blocks.x], bit = 1U << y % LANE_BITS;

		if (test == TEST_DIFFERENCE)
			mark_differences(lane, row, other_row, bit, blocks.count);
		else if (test == TEST_DEEP_COLOR)
			mark_deep_colors(lane, row, bit, blocks.count);
		else /* The top row has nothing above it, so any edge there is a corner. */
			mark_corners(lane, row, row - 1, y ? other_row : row - 1, bit,
				     blocks.count);
	}
	for (int x = area.x; x < area.x + area.width; x++)
		mask->columns[x] = (mask->columns[x] & outside) | lanes[0][x] |
				   (uint64_t)lanes[1][x] << 16 | (uint64_t)lanes[2][x] << 32 |
				   (uint64_t)lanes[3][x] << 48;
}

void mask_differences(struct mask *mask, const struct plane *plane, struct slice other,
		      struct rect area)
{
	build_mask(mask, TEST_DIFFERENCE, plane, other, area);
}

void mask_deep_colors(struct mask *mask, const struct plane *plane, struct rect area)
{
	build_mask(mask, TEST_DEEP_COLOR, plane, plane_slice(plane, 0, 0), area);
}

void mask_corners(struct mask *mask, const struct plane *plane, struct rect area)
{
	build_mask(mask, TEST_CORNER, plane, plane_slice(plane, 0, 1), area);
	if (area.x > 0)
		return;
	/* Likewise the first column has nothing to its left. */
	mask->columns[0] &= ~rect_rows(area);
	for (int y = MAX(area.y, 1); y < area.y + area.height; y++)
		if (plane->storage[plane_index(plane, 0, y)] !=
		    plane->storage[plane_index(plane, 0, y - 1)])
			mask->columns[0] |= bits_span(y, 1);
}

void scores_compute(struct scores *scores, const struct plane *wanted, const struct plane *shown,
		    struct slice result, struct rect area)
{
	struct blocks blocks = blocks_of(area);

	scores->stride = wanted->stride;
	for (int y = area.y; y < area.y + area.height; y++)
		score_row(&scores->values[y * scores->stride + blocks.x],
			  slice_at(plane_slice(wanted, 0, 0), blocks.x, y),
			  slice_at(plane_slice(shown, 0, 0), blocks.x, y),
			  slice_at(result, blocks.x, y), blocks.count);
}

void scores_by_column(const struct scores *scores, struct rect area, int16_t ret[MASK_COLUMNS])
{
	struct blocks blocks = blocks_of(area);

	memset(ret, 0, sizeof(int16_t) * MASK_COLUMNS);
	for (int y = area.y; y < area.y + area.height; y++)
		add_row(ret + blocks.x, &scores->values[y * scores->stride + blocks.x],
			blocks.count);
}

void scores_by_row(const struct scores *scores, struct rect area, int16_t ret[MASK_ROWS])
{
	struct blocks blocks = blocks_of(area);
	int16_t keep[MASK_COLUMNS] = { 0 };

	memset(keep + area.x, 0xFF, sizeof(int16_t) * area.width);
	for (int y = area.y; y < area.y + area.height; y++)
		ret[y] = sum_row(&scores->values[y * scores->stride + blocks.x], keep + blocks.x,
				 blocks.count);
}
