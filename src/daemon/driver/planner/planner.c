/* SPDX-License-Identifier: MIT */
#include "driver/planner.h"

#include "driver/driver.h"
#include "driver/planner/commands.h"

struct planner {
	struct workspace work;
	struct cover cover;
	struct cover rival;
};

struct planner *planner_new(void)
{
	struct planner *planner = aligned_alloc(_Alignof(struct planner), sizeof(*planner));

	return planner ? memset(planner, 0, sizeof(*planner)) : NULL;
}

void planner_free(struct planner *planner)
{
	free(planner);
}

static void pack_cells(struct mask *mask, int cell_count, int pixels)
{
	for (int cell = 0; cell < cell_count; cell++) {
		uint64_t rows = 0;

		for (int i = 0; i < pixels; i++)
			rows |= mask->columns[cell * pixels + i];
		mask->columns[cell] = rows;
	}
}

/* Sets work->deep and work->wrong[0]. Returns the whole panel, in cells. */
static struct rect compare(struct workspace *work, const struct cost_model *cost,
			   const struct frame *shown, const struct frame *wanted)
{
	struct rect whole = { 0, 0, wanted->width, wanted->height };
	bool color = cost->driver->has_graphics;

	plane_load(&work->wanted, wanted);
	memset(&work->wrong[0], shown ? 0 : 0xFF, sizeof(struct mask));
	if (shown) {
		plane_load(&work->shown, shown);
		mask_differences(&work->wrong[0], &work->wanted, plane_slice(&work->shown, 0, 0),
				 whole);
	}
	memset(&work->deep, color && !cost->accelerate ? 0xFF : 0, sizeof(struct mask));
	if (color && cost->accelerate)
		mask_deep_colors(&work->deep, &work->wanted, whole);
	whole.width /= cost->driver->pixels_per_address;
	if (!color)
		pack_cells(&work->wrong[0], whole.width, cost->driver->pixels_per_address);
	return whole;
}

static int64_t price_of_cover(const struct prices *prices, const struct cover *cover)
{
	int64_t total_ns = 0;

	for (int i = 0; i < cover->count; i++)
		total_ns += price_of_write(prices, window_bytes(cover->windows[i]));
	return total_ns;
}

/*
 * The commands were chosen on estimates. This finds the real writes after all of them, and after
 * fewer while those may be cheaper or the plan is too slow. Returns how many commands to keep, with
 * their writes in planner->cover, or -1 if no plan ends within @budget_ns.
 */
static int settle_on_plan(struct planner *planner, struct rect whole, const struct step *commands,
			  int count, int64_t budget_ns)
{
	const struct workspace *work = &planner->work;
	struct rates rates = prices_rates(&work->prices);
	int64_t best_ns = INT64_MAX;
	int best = -1;

	for (; count >= 0; count--) {
		struct cells cells = { whole, &work->wrong[count], &work->deep };
		int64_t bus_ns = 0, charge_ns = count * work->prices.settle_ns;

		for (int i = 0; i < count; i++)
			bus_ns += price_of_command(&work->prices, commands[i].kind);
		if (best >= 0 && bus_ns + charge_ns + cover_least_price(&cells, rates) >= best_ns)
			break;
		cover_find(&cells, rates, PLAN_STEPS_MAX - count, &planner->rival);
		bus_ns += price_of_cover(&work->prices, &planner->rival);
		if (bus_ns + (int64_t)count * SETTLE_NS > budget_ns)
			continue;
		if (bus_ns + charge_ns >= best_ns)
			break;
		best_ns = bus_ns + charge_ns;
		best = count;
		planner->cover = planner->rival;
	}
	return best;
}

/* Windows of one depth go together, and so do those with the same rows, which saves commands. */
static int order_of(struct window window)
{
	return ((window.deep * MASK_ROWS + window.area.y) * (MASK_ROWS + 1) + window.area.height) *
		       MASK_COLUMNS +
	       window.area.x;
}

/* By insertion, because qsort() may allocate. */
static void sort_windows(struct cover *cover)
{
	for (int i = 1; i < cover->count; i++) {
		struct window window = cover->windows[i];
		int place = i;

		for (; place > 0 && order_of(cover->windows[place - 1]) > order_of(window); place--)
			cover->windows[place] = cover->windows[place - 1];
		cover->windows[place] = window;
	}
}

static void add_write(struct plan *plan, const struct driver *driver, struct window window)
{
	bool in_256_colors = driver->has_graphics && !window.deep;

	window.area.x *= driver->pixels_per_address;
	window.area.width *= driver->pixels_per_address;
	plan->steps[plan->step_count++] =
		(struct step){ in_256_colors ? STEP_WRITE_256 : STEP_WRITE, window.area };
}

void planner_plan(struct planner *planner, const struct cost_model *cost, const struct frame *shown,
		  const struct frame *wanted, struct plan *ret)
{
	struct workspace *work = &planner->work;
	struct window whole;
	int64_t budget_ns;
	int count = 0;

	ret->step_count = 0;
	if (shown && frame_equal(shown, wanted))
		return;
	work->prices = prices_for(cost);
	whole = (struct window){ compare(work, cost, shown, wanted), cost->driver->has_graphics };
	/* One whole frame after another needs no new window, and that is the time to beat. */
	budget_ns = price_of_write(&work->prices, window_bytes(whole)) - work->prices.placing_ns -
		    work->prices.depths_ns;

	/* Unknown memory may well hold the right picture, which a fill would make flicker. */
	if (shown && cost->driver->has_graphics && cost->accelerate && !cost->dark)
		count = commands_choose(work, budget_ns, ret->steps);
	count = settle_on_plan(planner, whole.area, ret->steps, count, budget_ns);
	if (count < 0) {
		add_write(ret, cost->driver, whole);
		return;
	}
	ret->step_count = count;
	sort_windows(&planner->cover);
	for (int i = 0; i < planner->cover.count; i++)
		add_write(ret, cost->driver, planner->cover.windows[i]);
}
