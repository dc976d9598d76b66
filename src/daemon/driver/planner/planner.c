/* SPDX-License-Identifier: MIT */
#include "driver/planner.h"

#include "driver/driver.h"
#include "driver/planner/commands.h"

struct planner {
	struct workspace work;
	struct cover cover;
	struct cover rival;
};

/* What is planned together: as much of a frame as a mask and the part's windows allow. */
struct band {
	const struct cost_model *cost;
	const struct frame *shown;
	const struct frame *wanted;
	struct rect area;
	int steps_max;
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

static void pack_rows(struct mask *mask, struct rect cells, int rows)
{
	for (int x = 0; x < cells.width; x++) {
		uint64_t packed = 0;

		for (int cell = 0; cell < cells.height; cell++)
			packed |= (uint64_t)((mask->columns[x] & bits_span(cell * rows, rows)) != 0)
				  << cell;
		mask->columns[x] = packed;
	}
}

static int rows_per_address(const struct driver *driver)
{
	return MAX(driver->rows_per_address, 1);
}

/* Whether an address holds two bytes, leaving aside the mode of 256 colours. */
static bool has_deep_cells(const struct band *band)
{
	enum pixel_format format = band->wanted->format;

	return format == PIXEL_COLOR ||
	       (format == PIXEL_GREY && band->cost->driver->pixels_per_address == 4);
}

/* Sets work->deep and work->wrong[0]. Returns the whole band, in cells. */
static struct rect compare(struct workspace *work, const struct band *band)
{
	const struct driver *driver = band->cost->driver;
	struct rect whole = { 0, 0, band->area.width, band->area.height };
	bool has_256 = driver->has_graphics && band->cost->accelerate;

	plane_load(&work->wanted, band->wanted, band->area);
	memset(&work->wrong[0], band->shown ? 0 : 0xFF, sizeof(struct mask));
	if (band->shown) {
		plane_load(&work->shown, band->shown, band->area);
		mask_differences(&work->wrong[0], &work->wanted, plane_slice(&work->shown, 0, 0),
				 whole);
	}
	memset(&work->deep, has_deep_cells(band) && !has_256 ? 0xFF : 0, sizeof(struct mask));
	if (has_256)
		mask_deep_colors(&work->deep, &work->wanted, whole);
	whole.width /= driver->pixels_per_address;
	whole.height /= rows_per_address(driver);
	if (driver->pixels_per_address > 1)
		pack_cells(&work->wrong[0], whole.width, driver->pixels_per_address);
	if (rows_per_address(driver) > 1)
		pack_rows(&work->wrong[0], whole, rows_per_address(driver));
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
			  int count, int steps_max, int64_t budget_ns)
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
		cover_find(&cells, prices_thrifty_rates(&work->prices), steps_max - count,
			   &planner->rival);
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

static void add_write(struct plan *plan, const struct band *band, struct window window)
{
	const struct driver *driver = band->cost->driver;
	bool in_256_colors = driver->has_graphics && !window.deep;

	window.area.x = band->area.x + window.area.x * driver->pixels_per_address;
	window.area.width *= driver->pixels_per_address;
	window.area.y = band->area.y + window.area.y * rows_per_address(driver);
	window.area.height *= rows_per_address(driver);
	plan->steps[plan->step_count++] =
		(struct step){ in_256_colors ? STEP_WRITE_256 : STEP_WRITE, window.area };
}

static void plan_band(struct planner *planner, const struct band *band, struct plan *plan)
{
	const struct cost_model *cost = band->cost;
	struct workspace *work = &planner->work;
	struct window whole = { compare(work, band), has_deep_cells(band) };
	struct step *commands = plan->steps + plan->step_count;
	int64_t budget_ns = price_of_write(&work->prices, window_bytes(whole));
	bool is_frame = band->area.width == band->wanted->width &&
			band->area.height == band->wanted->height;
	int count = 0;

	/* One whole frame after another needs no new window, and that is the time to beat. */
	if (is_frame)
		budget_ns -= work->prices.placing_ns + work->prices.depths_ns;
	/* Unknown memory may well hold the right picture, which a fill would make flicker. */
	if (is_frame && band->shown && cost->driver->has_graphics && cost->accelerate &&
	    !cost->dark)
		count = commands_choose(work, budget_ns, commands);
	count = settle_on_plan(planner, whole.area, commands, count, band->steps_max, budget_ns);
	if (count < 0) {
		add_write(plan, band, whole);
		return;
	}
	plan->step_count += count;
	sort_windows(&planner->cover);
	for (int i = 0; i < planner->cover.count; i++)
		add_write(plan, band, planner->cover.windows[i]);
}

void planner_plan(struct planner *planner, const struct cost_model *cost, const struct frame *shown,
		  const struct frame *wanted, struct plan *ret)
{
	int rows = cost->driver->window_rows_max > 0 ? cost->driver->window_rows_max : MASK_ROWS;
	int across = (wanted->width + MASK_COLUMNS - 1) / MASK_COLUMNS;
	int count = across * ((wanted->height + rows - 1) / rows);
	struct band band = {
		.cost = cost, .shown = shown, .wanted = wanted, .steps_max = PLAN_STEPS_MAX / count
	};

	ret->step_count = 0;
	if (shown && frame_equal(shown, wanted))
		return;
	planner->work.prices = prices_for(cost);
	for (int i = 0; i < count; i++) {
		band.area.x = i % across * MASK_COLUMNS;
		band.area.y = i / across * rows;
		band.area.width = MIN(MASK_COLUMNS, wanted->width - band.area.x);
		band.area.height = MIN(rows, wanted->height - band.area.y);
		plan_band(planner, &band, ret);
	}
}
