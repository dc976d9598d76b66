/* SPDX-License-Identifier: MIT */
#include "driver/planner/strips.h"

struct strip {
	uint64_t wrong;
	uint64_t deep;
	int64_t cell_ns; /* one byte in each of its lines */
};

static inline struct run take_run(uint64_t *bits)
{
	/* Adding its lowest bit carries a run into the bit after it. */
	uint64_t carried = *bits + (*bits & -*bits);
	struct run run = { bits_first(*bits), carried ? bits_first(carried) : 64 };

	*bits &= carried;
	return run;
}

static inline int64_t pixels_price(const struct strip *strip, struct run run)
{
	int length = run.end - run.first;

	return strip->cell_ns * (strip->deep & bits_span(run.first, length) ? 2 * length : length);
}

/* Joins each run to the one before it unless a window of its own is cheaper. Returns the price of
 * the pixels and leaves the windows in @windows, which may be NULL. */
static inline int64_t join_runs(const struct strip *strip, int64_t window_ns, struct run *windows,
				int *ret_count)
{
	uint64_t left = strip->wrong;
	struct run open = take_run(&left);
	int64_t closed_ns = 0, open_ns = pixels_price(strip, open);
	int count = 0;

	while (left) {
		struct run next = take_run(&left), joined = { open.first, next.end };
		int64_t next_ns = pixels_price(strip, next),
			joined_ns = pixels_price(strip, joined);

		if (joined_ns <= open_ns + window_ns + next_ns) {
			open = joined;
			open_ns = joined_ns;
			continue;
		}
		if (windows)
			windows[count] = open;
		count++;
		closed_ns += open_ns;
		open = next;
		open_ns = next_ns;
	}
	if (windows)
		windows[count] = open;
	*ret_count = count + 1;
	return closed_ns + open_ns;
}

/* Lines that are alike stay together: a cut between them is no better than one beside them. */
struct group {
	uint64_t wrong;
	uint64_t deep;
	int first_line;
	int64_t before_ns; /* the cheapest cover of all earlier lines */
};

static int group_lines(const struct strips *strips, struct group *groups)
{
	int count = 0;

	for (int i = 0; i < strips->line_count; i++)
		if (i == 0 || strips->wrong[i] != strips->wrong[i - 1] ||
		    (strips->wrong[i] && strips->deep[i] != strips->deep[i - 1]))
			groups[count++] = (struct group){ strips->wrong[i], strips->deep[i], i };
		else
			groups[count - 1].deep |= strips->deep[i];
	groups[count].first_line = strips->line_count;
	return count;
}

/* The best start for a strip that ends before group @end. */
static void cut_before(struct strips *strips, struct group *groups, int end)
{
	int end_line = groups[end].first_line, best_start = end - 1;
	int64_t window_ns = strips->rates.window_ns, best_ns = INT64_MAX;
	struct strip strip = { 0 };

	if (!groups[end - 1].wrong)
		best_ns = groups[end - 1].before_ns;
	for (int start = end - 1; start >= 0 && groups[end - 1].wrong; start--) {
		int64_t bare_ns;
		int count;

		strip.wrong |= groups[start].wrong;
		strip.deep |= groups[start].deep;
		strip.cell_ns = strips->rates.byte_ns * (end_line - groups[start].first_line);
		bare_ns = groups[start].before_ns + join_runs(&strip, window_ns, NULL, &count);
		/* A longer strip can save no more than the opening of these windows. */
		if (bare_ns >= best_ns)
			break;
		if (bare_ns + count * window_ns < best_ns) {
			best_ns = bare_ns + count * window_ns;
			best_start = start;
		}
	}
	groups[end].before_ns = best_ns;
	strips->starts[end_line] = groups[best_start].first_line;
}

int64_t strips_cut(struct strips *strips)
{
	struct group groups[MASK_COLUMNS + 1];
	int count = group_lines(strips, groups);

	groups[0].before_ns = 0;
	for (int end = 1; end <= count; end++)
		cut_before(strips, groups, end);
	return groups[count].before_ns;
}

int strips_windows(const struct strips *strips, int end, struct run ret[RUNS_MAX])
{
	struct strip strip = { .cell_ns = strips->rates.byte_ns * (end - strips->starts[end]) };
	int count = 0;

	for (int i = strips->starts[end]; i < end; i++) {
		strip.wrong |= strips->wrong[i];
		strip.deep |= strips->deep[i];
	}
	if (strip.wrong)
		join_runs(&strip, strips->rates.window_ns, ret, &count);
	return count;
}
