/* SPDX-License-Identifier: MIT */
#include "driver/planner/commands.h"

#define COLORS_MAX 4
/* Colours are counted in one column of this many. */
#define SAMPLE_COLUMNS 4
#define TALLY_SLOT_BITS 7

/* A colour to fill with or a shift to copy by, and the best use of it as things stand. */
struct candidate {
	enum step_kind kind;
	uint16_t color;
	struct shift shift;
	bool hopeless;
	struct rect target;
	int64_t writes_ns; /* estimated, for what is still wrong after it */
	struct mask wrong;
};

struct tally {
	uint16_t color;
	uint16_t count;
};

static int64_t charge_for(const struct workspace *work, enum step_kind kind)
{
	return price_of_command(&work->prices, kind) + work->prices.settle_ns;
}

/* A command that puts fewer pixels right is not worth a closer look. Scattered pixels cost far
 * more than their bytes, so this does not grow with what the settling counts as. */
static int least_score(const struct workspace *work, enum step_kind kind)
{
	return MAX((price_of_command(&work->prices, kind) + SETTLE_NS / SHARERS_MAX) /
			   (2 * prices_rates(&work->prices).byte_ns),
		   1);
}

/* Finds the commonest colours of the wrong pixels. Those that share a slot wear each other down. */
static int propose_fills(const struct workspace *work, struct rect bounds, struct candidate *ret)
{
	struct tally tallies[1 << TALLY_SLOT_BITS] = { { 0 } };
	int count = 0;

	for (int x = bounds.x; x < bounds.x + bounds.width; x += SAMPLE_COLUMNS) {
		for (uint64_t rows = work->wrong[0].columns[x]; rows; rows &= rows - 1) {
			uint16_t color =
				work->wanted
					.storage[plane_index(&work->wanted, x, bits_first(rows))];
			struct tally *tally =
				&tallies[color * 0x9E3779B1U >> (32 - TALLY_SLOT_BITS)];

			if (tally->count == 0)
				tally->color = color;
			tally->count += tally->color == color ? 1 : -1;
		}
	}
	for (; count < COLORS_MAX; count++) {
		struct tally *best = tallies;

		for (size_t i = 1; i < ARRAY_SIZE(tallies); i++)
			if (tallies[i].count > best->count)
				best = &tallies[i];
		if (best->count * SAMPLE_COLUMNS < least_score(work, STEP_FILL))
			break;
		ret[count] =
			(struct candidate){ best->color ? STEP_FILL : STEP_CLEAR, best->color };
		best->count = 0;
	}
	return count;
}

static int propose_copies(struct workspace *work, struct rect bounds, struct candidate *ret)
{
	struct shift shifts[SHIFTS_MAX];
	int count = motion_find(&work->motion, &work->shown, &work->wanted, &work->wrong[0], bounds,
				shifts);

	for (int i = 0; i < count; i++)
		ret[i] = (struct candidate){ STEP_COPY, .shift = shifts[i] };
	return count;
}

/* Narrows a range to its stretch with the highest total, which it returns. */
static int best_stretch(const int16_t *totals, int *first, int *count)
{
	int best = 0, sum = 0, start = *first;

	for (int i = *first, end = *first + *count; i < end; i++) {
		if (sum <= 0) {
			sum = 0;
			start = i;
		}
		sum += totals[i];
		if (sum > best) {
			best = sum;
			*first = start;
			*count = i + 1 - start;
		}
	}
	return best;
}

/* From the columns of @area, takes the best rows, the best columns for those, and the rows again.
 */
static int climb(const struct scores *scores, struct rect bounds, struct rect *area)
{
	int16_t totals[MASK_COLUMNS];
	int score;

	for (int round = 0;; round++) {
		struct rect before = *area;

		area->y = bounds.y;
		area->height = bounds.height;
		scores_by_row(scores, *area, totals);
		score = best_stretch(totals, &area->y, &area->height);
		if (round > 0 || score == 0)
			return score;
		area->x = bounds.x;
		area->width = bounds.width;
		scores_by_column(scores, *area, totals);
		score = best_stretch(totals, &area->x, &area->width);
		if (area->x == before.x && area->width == before.width)
			return score;
	}
}

/* The column in which a command puts the most pixels right. */
static int richest_column(const struct mask *gains, struct rect bounds)
{
	int best = bounds.x, most = 0;

	for (int x = bounds.x; x < bounds.x + bounds.width; x++) {
		int count = __builtin_popcountll(gains->columns[x]);

		if (count > most) {
			most = count;
			best = x;
		}
	}
	return best;
}

/* The rectangle with the highest score is cubic to find, so this climbs from a wide start, which
 * finds bands, and from a narrow one, which finds patches among things that must stay. */
static int best_target(const struct scores *scores, struct rect bounds, int column,
		       struct rect *ret)
{
	struct rect wide = bounds, narrow = { column, bounds.y, 1, bounds.height };
	int wide_score = climb(scores, bounds, &wide),
	    narrow_score = climb(scores, bounds, &narrow);

	*ret = wide_score >= narrow_score ? wide : narrow;
	return MAX(wide_score, narrow_score);
}

/* Shrinks @target to the pixels whose source is on the glass. */
static bool keep_source_inside(const struct plane *plane, struct shift shift, struct rect *target)
{
	int right = MIN(target->x + target->width, plane->width + shift.dx);
	int bottom = MIN(target->y + target->height, plane->height + shift.dy);

	target->x = MAX(target->x, shift.dx);
	target->y = MAX(target->y, shift.dy);
	target->width = right - target->x;
	target->height = bottom - target->y;
	return target->width > 0 && target->height > 0;
}

/* No document gives the order of a copy, so one may overlap its source only upwards, leftwards or
 * both. Any other move goes in slices that do not overlap, the far one first, and this keeps that
 * slice. */
static void keep_off_own_source(struct shift shift, struct rect *target)
{
	int dx = abs(shift.dx), dy = abs(shift.dy);

	if ((shift.dx <= 0 && shift.dy <= 0) || dx >= target->width || dy >= target->height)
		return;
	if (dy * target->width >= dx * target->height) {
		target->y += shift.dy > 0 ? target->height - dy : 0;
		target->height = dy;
	} else {
		target->x += shift.dx > 0 ? target->width - dx : 0;
		target->width = dx;
	}
}

static int64_t estimate(const struct workspace *work, const struct mask *wrong, struct rect bounds)
{
	return cover_estimate(&(struct cells){ bounds, wrong, &work->deep },
			      prices_rates(&work->prices));
}

/* Finds the candidate's target and what it leaves wrong. Returns false if it has no use. */
static bool aim(struct workspace *work, const struct mask *wrong, struct rect bounds,
		struct candidate *candidate)
{
	struct slice result = plane_slice(&work->shown, candidate->shift.dx, candidate->shift.dy);
	int least = least_score(work, candidate->kind);
	struct rect *target = &candidate->target;
	uint16_t flat[MASK_COLUMNS];
	struct mask after = *wrong, gains;

	if (candidate->kind != STEP_COPY) {
		for (size_t x = 0; x < ARRAY_SIZE(flat); x++)
			flat[x] = candidate->color;
		result = (struct slice){ flat };
	} else if (!keep_source_inside(&work->shown, candidate->shift, &bounds)) {
		return false;
	}
	mask_differences(&after, &work->wanted, result, bounds);
	for (int x = bounds.x; x < bounds.x + bounds.width; x++)
		gains.columns[x] = wrong->columns[x] & ~after.columns[x];
	if (!mask_trim(&gains, &bounds) || mask_count(&gains, bounds) < least)
		return false;

	scores_compute(&work->scores, &work->wanted, &work->shown, result, bounds);
	if (best_target(&work->scores, bounds, richest_column(&gains, bounds), target) < least)
		return false;
	if (candidate->kind == STEP_COPY)
		keep_off_own_source(candidate->shift, target);
	candidate->wrong = *wrong;
	for (int x = target->x; x < target->x + target->width; x++)
		candidate->wrong.columns[x] ^=
			(wrong->columns[x] ^ after.columns[x]) & rect_rows(*target);
	return true;
}

static struct step carry_out(struct plane *shown, const struct candidate *candidate)
{
	struct rect target = candidate->target, source = target;

	source.x -= candidate->shift.dx;
	source.y -= candidate->shift.dy;
	for (int y = 0; y < target.height; y++) {
		uint16_t *row = &shown->storage[plane_index(shown, target.x, target.y + y)];

		if (candidate->kind == STEP_COPY)
			memmove(row, &shown->storage[plane_index(shown, source.x, source.y + y)],
				sizeof(*row) * target.width);
		else
			for (int x = 0; x < target.width; x++)
				row[x] = candidate->color;
	}
	return (struct step){ candidate->kind, source, candidate->color, target.x, target.y };
}

/* The state of the choosing, between one command and the next. */
struct round {
	struct candidate candidates[COLORS_MAX + SHIFTS_MAX];
	int candidate_count;
	struct rect bounds;
	int64_t writes_ns;
};

static struct candidate *best_candidate(struct workspace *work, struct round *round,
					const struct mask *wrong)
{
	int64_t best_ns = round->writes_ns;
	struct candidate *best = NULL;

	for (int i = 0; i < round->candidate_count; i++) {
		struct candidate *candidate = &round->candidates[i];
		int64_t charge_ns = charge_for(work, candidate->kind), total_ns;

		if (candidate->hopeless || charge_ns >= best_ns)
			continue;
		candidate->hopeless = !aim(work, wrong, round->bounds, candidate);
		if (candidate->hopeless)
			continue;
		candidate->writes_ns = estimate(work, &candidate->wrong, round->bounds);
		total_ns = candidate->writes_ns + charge_ns;
		candidate->hopeless = total_ns >= round->writes_ns;
		if (total_ns < best_ns) {
			best_ns = total_ns;
			best = candidate;
		}
	}
	return best;
}

int commands_choose(struct workspace *work, int64_t budget_ns, struct step ret[COMMANDS_MAX])
{
	struct round round = { .bounds = { 0, 0, work->wanted.width, work->wanted.height } };
	int count = 0;

	if (!mask_trim(&work->wrong[0], &round.bounds))
		return 0;
	round.writes_ns = estimate(work, &work->wrong[0], round.bounds);
	if (round.writes_ns <= charge_for(work, STEP_CLEAR))
		return 0;
	round.candidate_count = propose_fills(work, round.bounds, round.candidates);
	round.candidate_count +=
		propose_copies(work, round.bounds, round.candidates + round.candidate_count);
	while (count < COMMANDS_MAX && budget_ns > SETTLE_NS) {
		const struct candidate *best = best_candidate(work, &round, &work->wrong[count]);

		if (!best)
			break;
		budget_ns -= price_of_command(&work->prices, best->kind) + SETTLE_NS;
		ret[count++] = carry_out(&work->shown, best);
		work->wrong[count] = best->wrong;
		round.writes_ns = best->writes_ns;
	}
	return count;
}
