/* SPDX-License-Identifier: MIT */
#pragma once

#include "driver/planner/mask.h"

/*
 * Every loop over all pixels. Rows are padded to whole blocks, so that these loops have no
 * remainder and the compilers vectorise them at -O2; scripts/check-vectorised holds them to it.
 */

#define PLANE_BLOCK 16
/* A slice may start up to a row before the first pixel, and end as far after the last. */
#define PLANE_MARGIN (2 * MASK_COLUMNS)

struct plane {
	int width;
	int height;
	int stride;
	_Alignas(16) uint16_t storage[PLANE_MARGIN + MASK_COLUMNS * MASK_ROWS + PLANE_MARGIN];
};

/* Pixel (x, y) is pixels[offset + y * stride + x]. */
struct slice {
	const uint16_t *pixels;
	int offset;
	int stride;
};

/* For each pixel: 1 if a command would put it right, -1 if it would spoil it, and else 0. */
struct scores {
	int stride;
	_Alignas(16) int16_t values[MASK_COLUMNS * MASK_ROWS];
};

void plane_load(struct plane *plane, const struct frame *frame, struct rect area);

static inline int plane_index(const struct plane *plane, int x, int y)
{
	return PLANE_MARGIN + y * plane->stride + x;
}

/* The plane as it would look if it were moved right by @dx and down by @dy. */
static inline struct slice plane_slice(const struct plane *plane, int dx, int dy)
{
	return (struct slice){ plane->storage, plane_index(plane, -dx, -dy), plane->stride };
}

/* These set the bits in @area and leave the others as they are. */
void mask_differences(struct mask *mask, const struct plane *plane, struct slice other,
		      struct rect area);
/* Pixels that are not among the 256 colours. */
void mask_deep_colors(struct mask *mask, const struct plane *plane, struct rect area);
/* Pixels unlike both the one to their left and the one above. */
void mask_corners(struct mask *mask, const struct plane *plane, struct rect area);

/* Scores a command that turns @shown into @result. Only @area is valid afterwards. */
void scores_compute(struct scores *scores, const struct plane *wanted, const struct plane *shown,
		    struct slice result, struct rect area);
/* Totals within @area, indexed by column or row. */
void scores_by_column(const struct scores *scores, struct rect area, int16_t ret[MASK_COLUMNS]);
void scores_by_row(const struct scores *scores, struct rect area, int16_t ret[MASK_ROWS]);
