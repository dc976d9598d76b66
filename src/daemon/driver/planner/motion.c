/* SPDX-License-Identifier: MIT */
#include "driver/planner/motion.h"

/*
 * Small patches round corners of the wanted picture are the probes. Each corner of the shown
 * picture that looks like a probe votes for the shift between the two. The work is linear in the
 * corners, however far and in whatever direction the content went.
 */

#define PATCH 4
#define PROBES_IN_A_COLUMN 3
#define VOTES_MIN 2
#define GOLDEN_RATIO UINT64_C(0x9E3779B97F4A7C15)

static struct probe patch_at(const struct plane *plane, int x, int y)
{
	struct probe patch = { .x = CLAMP(x - 1, 0, plane->width - PATCH),
			       .y = CLAMP(y - 1, 0, plane->height - PATCH),
			       .used = true };
	uint64_t hash = 0;

	for (int i = 0; i < PATCH; i++) {
		uint64_t row;

		memcpy(&row, &plane->storage[plane_index(plane, patch.x, patch.y + i)],
		       sizeof(row));
		hash = (hash << 13 | hash >> 51) + row;
	}
	patch.hash = (hash ^ hash >> 32) * GOLDEN_RATIO >> 32;
	return patch;
}

static struct probe *probe_slot(struct motion_search *search, struct probe patch)
{
	return &search->probes[patch.hash >> (32 - PROBE_SLOT_BITS)];
}

/* Returns false if there was no corner to take. */
static bool place_probes(struct motion_search *search, const struct plane *wanted,
			 const struct mask *wrong, struct rect bounds)
{
	struct mask corners = { { 0 } };
	bool any = false;

	memset(search->probes, 0, sizeof(search->probes));
	mask_corners(&corners, wanted, bounds);
	for (int x = bounds.x; x < bounds.x + bounds.width; x++) {
		uint64_t rows = corners.columns[x] & wrong->columns[x];

		/* Each search starts at another row, so that probes spread over all that changed.
		 */
		for (int i = 0; i < PROBES_IN_A_COLUMN && rows; i++) {
			uint64_t below = rows & UINT64_MAX << (x * 7 + i * 21) % MASK_ROWS;
			int y = bits_first(below ? below : rows);
			struct probe patch = patch_at(wanted, x, y);

			*probe_slot(search, patch) = patch;
			rows &= ~bits_span(y, 1);
			any = true;
		}
	}
	return any;
}

/* Shifts that share a slot wear each other down, and a true one has votes to spare. */
static void vote(struct motion_search *search, int dx, int dy)
{
	uint64_t key = (dy + MASK_ROWS) * 2 * MASK_COLUMNS + dx + MASK_COLUMNS;
	struct ballot *ballot = &search->ballots[key * GOLDEN_RATIO >> (64 - BALLOT_SLOT_BITS)];

	if (ballot->votes == 0)
		*ballot = (struct ballot){ dx, dy, 1 };
	else if (ballot->dx == dx && ballot->dy == dy)
		ballot->votes++;
	else
		ballot->votes--;
}

static void collect_votes(struct motion_search *search, const struct plane *shown)
{
	struct mask corners = { { 0 } };

	memset(search->ballots, 0, sizeof(search->ballots));
	mask_corners(&corners, shown, (struct rect){ 0, 0, shown->width, shown->height });
	for (int x = 0; x < shown->width; x++) {
		for (uint64_t rows = corners.columns[x]; rows; rows &= rows - 1) {
			struct probe patch = patch_at(shown, x, bits_first(rows));
			const struct probe *probe = probe_slot(search, patch);

			if (probe->hash == patch.hash && probe->used &&
			    (probe->x != patch.x || probe->y != patch.y))
				vote(search, probe->x - patch.x, probe->y - patch.y);
		}
	}
}

static int elect(const struct motion_search *search, struct shift ret[SHIFTS_MAX])
{
	struct ballot best[SHIFTS_MAX + 1] = { { 0 } };
	int count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(search->ballots); i++) {
		int place = SHIFTS_MAX;

		if (search->ballots[i].votes < VOTES_MIN)
			continue;
		for (; place > 0 && best[place - 1].votes < search->ballots[i].votes; place--)
			best[place] = best[place - 1];
		best[place] = search->ballots[i];
	}
	for (; count < SHIFTS_MAX && best[count].votes; count++)
		ret[count] = (struct shift){ best[count].dx, best[count].dy };
	return count;
}

int motion_find(struct motion_search *search, const struct plane *shown, const struct plane *wanted,
		const struct mask *wrong, struct rect bounds, struct shift ret[SHIFTS_MAX])
{
	if (!place_probes(search, wanted, wrong, bounds))
		return 0;
	collect_votes(search, shown);
	return elect(search, ret);
}
