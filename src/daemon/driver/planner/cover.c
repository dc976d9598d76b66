/* SPDX-License-Identifier: MIT */
#include "driver/planner/cover.h"

#include "driver/planner/strips.h"

/*
 * The cheapest cover by rectangles is NP-hard to find, so this goes in three stages: part the
 * cells at wide gaps; cut each part into the cheapest strips, upright or level, and each window
 * of those the other way; then merge neighbours that the cuts kept apart.
 */

/* An estimate cuts only between groups of this many columns. */
#define ESTIMATE_COLUMNS 4

enum {
	CUT_COLUMNS = 1 << 0,
	CUT_ROWS = 1 << 1,
};

struct search {
	const struct cells *cells;
	struct rates rates;
	struct cover *cover;
	bool overflowed;
};

static void cover_area(struct search *search, struct rect area, unsigned cuts);

struct window window_over(const struct cells *cells, struct rect area)
{
	return (struct window){ area, mask_rows(cells->deep, area) != 0 };
}

/* Word i is made of @scale columns of @area. Returns the number of words. */
static int gather_columns(const struct mask *mask, struct rect area, int scale, uint64_t *ret)
{
	uint64_t rows = rect_rows(area);
	int count = 0;

	for (int x = 0; x < area.width; count++) {
		uint64_t word = 0;

		for (int end = MIN(x + scale, area.width); x < end; x++)
			word |= mask->columns[area.x + x];
		ret[count] = (word & rows) >> area.y;
	}
	return count;
}

/* Swaps ever smaller blocks across the diagonal. Only the first @count words come out right. */
static void transpose(uint64_t words[64], int count)
{
	uint64_t keep = UINT32_MAX;

	for (int size = 32; size > 0; size /= 2, keep ^= keep << size) {
		for (int block = 0; block < count; block += 2 * size) {
			for (int i = block; i < block + size; i++) {
				uint64_t swap = (words[i] >> size ^ words[i + size]) & keep;

				words[i] ^= swap << size;
				words[i + size] ^= swap;
			}
		}
	}
}

static void gather_rows(const struct mask *mask, struct rect area, int scale, uint64_t *ret)
{
	int count = gather_columns(mask, area, scale, ret);

	memset(ret + count, 0, sizeof(*ret) * (64 - count));
	transpose(ret, area.height);
}

static int64_t cut_columns(const struct cells *cells, struct rates rates, struct rect area,
			   int scale, struct strips *ret)
{
	ret->rates = (struct rates){ rates.window_ns, rates.byte_ns * scale };
	ret->line_count = gather_columns(cells->wrong, area, scale, ret->wrong);
	gather_columns(cells->deep, area, scale, ret->deep);
	return strips_cut(ret);
}

/* A row that is longer than a word is taken in pairs of cells. */
static int row_scale(struct rect area)
{
	return area.width > 64 ? 2 : 1;
}

static int64_t cut_rows(const struct cells *cells, struct rates rates, struct rect area,
			struct strips *ret)
{
	ret->rates = (struct rates){ rates.window_ns, rates.byte_ns * row_scale(area) };
	ret->line_count = area.height;
	gather_rows(cells->wrong, area, row_scale(area), ret->wrong);
	gather_rows(cells->deep, area, row_scale(area), ret->deep);
	return strips_cut(ret);
}

static void cover_strips(struct search *search, struct rect area, const struct strips *strips,
			 unsigned cut)
{
	int scale = row_scale(area);

	for (int end = strips->line_count; end > 0; end = strips->starts[end]) {
		struct run runs[RUNS_MAX];
		int start = strips->starts[end], count = strips_windows(strips, end, runs);

		for (int i = 0; i < count; i++) {
			struct run across = { start, end }, down = runs[i];

			if (cut == CUT_ROWS) {
				down = across;
				across = (struct run){ runs[i].first * scale,
						       MIN(runs[i].end * scale, area.width) };
			}
			cover_area(search,
				   (struct rect){ area.x + across.first, area.y + down.first,
						  across.end - across.first,
						  down.end - down.first },
				   cut ^ (CUT_COLUMNS | CUT_ROWS));
		}
	}
}

/* Returns false if no cut beats @whole_ns. */
static bool cover_by_cutting(struct search *search, struct rect area, unsigned cuts,
			     int64_t whole_ns)
{
	int64_t columns_ns = whole_ns, rows_ns = whole_ns;
	struct strips columns, rows;

	if (cuts & CUT_COLUMNS)
		columns_ns = cut_columns(search->cells, search->rates, area, 1, &columns);
	if (cuts & CUT_ROWS)
		rows_ns = cut_rows(search->cells, search->rates, area, &rows);
	if (MIN(columns_ns, rows_ns) >= whole_ns)
		return false;
	if (columns_ns <= rows_ns)
		cover_strips(search, area, &columns, CUT_COLUMNS);
	else
		cover_strips(search, area, &rows, CUT_ROWS);
	return true;
}

/* Finds the first stretch of empty rows or columns that holds more than @cells cells. */
static bool part_at_gap(const struct mask *wrong, struct rect area, int64_t cells,
			struct rect ret[2])
{
	uint64_t rows = mask_rows(wrong, area);

	ret[0] = ret[1] = area;
	for (int y = 0, gap = 0; y < area.height; y++) {
		gap = rows >> (area.y + y) & 1 ? 0 : gap + area.width;
		if (gap > cells) {
			ret[0].height = y;
			ret[1].y += y;
			ret[1].height -= y;
			return true;
		}
	}
	for (int x = 0, gap = 0; x < area.width; x++) {
		gap = wrong->columns[area.x + x] & rows ? 0 : gap + area.height;
		if (gap > cells) {
			ret[0].width = x;
			ret[1].x += x;
			ret[1].width -= x;
			return true;
		}
	}
	return false;
}

/* No cover can have fewer bytes. */
static int least_bytes(const struct cells *cells, struct rect area)
{
	uint64_t rows = rect_rows(area);
	int bytes = mask_count(cells->wrong, area);

	for (int x = area.x; x < area.x + area.width; x++)
		bytes += __builtin_popcountll(cells->wrong->columns[x] & cells->deep->columns[x] &
					      rows);
	return bytes;
}

/* Each call is for a smaller area than its caller's, which bounds the recursion. */
static void cover_area(struct search *search, struct rect area, unsigned cuts)
{
	const struct cells *cells = search->cells;
	int64_t window_in_bytes = search->rates.window_ns / search->rates.byte_ns;
	struct cover *cover = search->cover;
	struct window window;
	struct rect halves[2];

	if (search->overflowed || !mask_trim(cells->wrong, &area))
		return;
	window = window_over(cells, area);
	if (window_bytes(window) - least_bytes(cells, area) > window_in_bytes) {
		if (part_at_gap(cells->wrong, area, window_in_bytes / (window.deep ? 2 : 1),
				halves)) {
			cover_area(search, halves[0], CUT_COLUMNS | CUT_ROWS);
			cover_area(search, halves[1], CUT_COLUMNS | CUT_ROWS);
			return;
		}
		if (cover_by_cutting(search, area, cuts,
				     search->rates.window_ns +
					     search->rates.byte_ns * window_bytes(window)))
			return;
	}
	if (cover->count == (int)ARRAY_SIZE(cover->windows))
		search->overflowed = true;
	else
		cover->windows[cover->count++] = window;
}

static bool merge_pair(const struct search *search, struct window *into, struct window other)
{
	struct rect a = into->area, b = other.area;
	struct window both = { { MIN(a.x, b.x), MIN(a.y, b.y) }, into->deep || other.deep };
	int64_t apart_ns = search->rates.window_ns +
			   search->rates.byte_ns * (window_bytes(*into) + window_bytes(other));

	both.area.width = MAX(a.x + a.width, b.x + b.width) - both.area.x;
	both.area.height = MAX(a.y + a.height, b.y + b.height) - both.area.y;
	if (search->rates.byte_ns * window_bytes(both) > apart_ns)
		return false;
	both = window_over(search->cells, both.area);
	if (search->rates.byte_ns * window_bytes(both) > apart_ns)
		return false;
	*into = both;
	return true;
}

static void merge_neighbours(const struct search *search)
{
	struct cover *cover = search->cover;

	for (int i = 0; i < cover->count; i++) {
		for (int j = i + 1; j < cover->count; j++) {
			if (!merge_pair(search, &cover->windows[i], cover->windows[j]))
				continue;
			cover->windows[j] = cover->windows[--cover->count];
			j = i;
		}
	}
}

void cover_find(const struct cells *cells, struct rates rates, int limit, struct cover *ret)
{
	/* Dearer windows are fewer. */
	for (;; rates.window_ns *= 2) {
		struct search search = { cells, rates, ret };

		ret->count = 0;
		cover_area(&search, cells->bounds, CUT_COLUMNS | CUT_ROWS);
		if (search.overflowed)
			continue;
		merge_neighbours(&search);
		if (ret->count <= limit)
			return;
	}
}

int64_t cover_estimate(const struct cells *cells, struct rates rates)
{
	struct strips strips;

	return cut_columns(cells, rates, cells->bounds, ESTIMATE_COLUMNS, &strips);
}

int64_t cover_least_price(const struct cells *cells, struct rates rates)
{
	int bytes = least_bytes(cells, cells->bounds);

	return bytes ? rates.window_ns + bytes * rates.byte_ns : 0;
}
