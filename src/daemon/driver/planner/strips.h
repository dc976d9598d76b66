/* SPDX-License-Identifier: MIT */
#pragma once

#include "driver/planner/mask.h"
#include "driver/planner/prices.h"

/* A stretch of the bits of a line. */
struct run {
	int first;
	int end;
};

#define RUNS_MAX 32

/*
 * Parallel lines of cells, be they columns or rows, to be cut into strips of neighbouring lines.
 * Each strip is covered by windows that span it, with gaps between them where a gap pays.
 */
struct strips {
	int line_count;
	struct rates rates;
	uint64_t wrong[MASK_COLUMNS];
	uint64_t deep[MASK_COLUMNS]; /* cells that take two bytes, and so does their whole window */
	uint8_t starts[MASK_COLUMNS + 1]; /* the first line of the strip that ends before each */
};

/* Finds the cheapest cuts, sets starts[] from line_count backwards, and returns the price. */
int64_t strips_cut(struct strips *strips);
/* The windows of the strip that ends before line @end. Returns their number. */
int strips_windows(const struct strips *strips, int end, struct run ret[RUNS_MAX]);
