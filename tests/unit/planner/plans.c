/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>

#include "../../bench/stand.h"
#include "picture/draw.h"
#include "pictures.h"

/* Not among the 256 colours. */
#define TEAL 0x8410
#define PLUM 0x4210

static struct planner *planner;
static struct frame *shown, *wanted;
static struct cost_model cost;
static struct plan plan;
static uint32_t seed = 1;

static void tear_down(void)
{
	planner_free(planner);
	frame_free(shown);
	frame_free(wanted);
}

static void use_part(const char *model)
{
	const struct part *part = part_find(model);

	tear_down();
	planner = planner_new();
	shown = frame_new_for(&part->geometry);
	wanted = frame_new_for(&part->geometry);
	cost = usual_cost(part);
	cost.waiting = 31;
}

static void set_up(void)
{
	use_part("isf15acp4");
}

TestSuite(plans, .init = set_up, .fini = tear_down);

static void start_from_noise(void)
{
	scatter_noise(shown, (struct rect){ 0, 0, shown->width, shown->height }, &seed);
	frame_copy(wanted, shown);
}

static void dot(int x, int y, uint16_t pixel)
{
	wanted->pixels[y * wanted->width + x] = pixel;
}

static size_t make_plan(void)
{
	planner_plan(planner, &cost, shown, wanted, &plan);
	return plan.step_count;
}

static bool has_step(enum step_kind kind, int x, int y, int width, int height)
{
	struct rect area = { x, y, width, height };

	for (size_t i = 0; i < plan.step_count; i++)
		if (plan.steps[i].kind == kind &&
		    memcmp(&plan.steps[i].area, &area, sizeof(area)) == 0)
			return true;
	return false;
}

static size_t count_of(enum step_kind kind)
{
	size_t count = 0;

	for (size_t i = 0; i < plan.step_count; i++)
		count += plan.steps[i].kind == kind;
	return count;
}

Test(plans, an_unchanged_frame_needs_nothing)
{
	start_from_noise();
	cr_assert_eq(make_plan(), 0);
}

Test(plans, unknown_memory_is_written_without_a_fill)
{
	frame_fill(wanted, TEAL);
	planner_plan(planner, &cost, NULL, wanted, &plan);
	cr_assert_eq(plan.step_count, 1);
	cr_assert(has_step(STEP_WRITE, 0, 0, 96, 64));
}

Test(plans, near_changes_share_a_window_and_far_ones_do_not)
{
	dot(3, 3, TEAL);
	dot(8, 3, TEAL);
	dot(90, 60, TEAL);
	cr_assert_eq(make_plan(), 2);
	cr_assert(has_step(STEP_WRITE, 3, 3, 6, 1));
	cr_assert(has_step(STEP_WRITE, 90, 60, 1, 1));
}

Test(plans, a_slow_clock_makes_windows_cheaper_than_pixels)
{
	dot(3, 3, TEAL);
	dot(15, 3, TEAL);
	cr_assert_eq(make_plan(), 1);
	cost.clock_hz = 500000;
	cr_assert_eq(make_plan(), 2);
}

Test(plans, an_outline_is_sent_without_its_inside)
{
	start_from_noise();
	cost.accelerate = false;
	draw_outline(wanted, (struct rect){ 0, 0, 96, 64 }, TEAL);
	cr_assert_eq(make_plan(), 4);
}

Test(plans, exactly_the_256_colours_go_in_one_byte)
{
	for (int pixel = 1; pixel <= UINT16_MAX; pixel++) {
		bool survives = pixel_from_256(pixel_to_256(pixel)) == pixel;

		/* All that survive, each of those with one bit flipped, and no more, for speed. */
		if (__builtin_popcount(pixel_from_256(pixel_to_256(pixel)) ^ pixel) > 1 &&
		    pixel % 61)
			continue;
		dot(50, 20, pixel);
		make_plan();
		if (!has_step(survives ? STEP_WRITE_256 : STEP_WRITE, 50, 20, 1, 1))
			cr_assert_fail("colour %04X", pixel);
	}
}

Test(plans, an_unchanged_deep_colour_is_never_inside_a_256_colour_window)
{
	shown->pixels[5] = wanted->pixels[5] = TEAL;
	dot(4, 0, 0xFFFF);
	dot(6, 0, 0xFFFF);
	cr_assert_eq(make_plan(), 1);
	cr_assert(has_step(STEP_WRITE, 4, 0, 3, 1));
}

Test(plans, a_moved_highlight_is_a_clear_and_a_fill_of_its_rows)
{
	draw_fill(shown, (struct rect){ 0, 0, 96, 16 }, TEAL);
	draw_fill(wanted, (struct rect){ 0, 32, 96, 16 }, PLUM);
	cr_assert_eq(make_plan(), 2);
	cr_assert(has_step(STEP_CLEAR, 0, 0, 96, 16));
	cr_assert(has_step(STEP_FILL, 0, 32, 96, 16));
}

Test(plans, a_fill_goes_under_the_detail_on_it)
{
	frame_fill(wanted, TEAL);
	scatter_noise(wanted, (struct rect){ 30, 20, 10, 10 }, &seed);
	cr_assert_eq(make_plan(), 2);
	cr_assert_eq(plan.steps[0].kind, STEP_FILL);
	cr_assert(has_step(STEP_WRITE, 30, 20, 10, 10));
}

Test(plans, a_small_flat_area_is_not_worth_the_settling)
{
	draw_fill(wanted, (struct rect){ 5, 5, 4, 4 }, TEAL);
	cr_assert_eq(make_plan(), 1);
	cr_assert_eq(plan.steps[0].kind, STEP_WRITE);
}

Test(plans, a_small_part_has_time_for_one_command_only)
{
	use_part("isc01p-30k");
	draw_fill(wanted, (struct rect){ 0, 0, 52, 10 }, TEAL);
	draw_fill(wanted, (struct rect){ 0, 20, 52, 10 }, PLUM);
	make_plan();
	cr_assert_eq(count_of(STEP_FILL), 1);
}

Test(plans, content_that_moved_up_or_left_is_one_copy)
{
	static const int moves[][2] = { { -1, 0 }, { -17, 0 }, { 0, -1 }, { 0, -23 }, { -3, -2 } };

	for (size_t i = 0; i < ARRAY_SIZE(moves); i++) {
		start_from_noise();
		draw_copy(wanted, (struct rect){ 0, 0, 96, 64 }, moves[i][0], moves[i][1]);
		cr_assert_eq(make_plan(), 1, "move %zu", i);
		cr_assert_eq(plan.steps[0].kind, STEP_COPY);
		cr_assert_eq(plan.steps[0].to_x - plan.steps[0].area.x, moves[i][0]);
		cr_assert_eq(plan.steps[0].to_y - plan.steps[0].area.y, moves[i][1]);
	}
}

Test(plans, a_small_move_up_and_to_the_right_is_not_copied_onto_its_own_source)
{
	start_from_noise();
	draw_copy(wanted, (struct rect){ 0, 0, 96, 64 }, 4, -1);
	make_plan();
	for (const struct step *step = plan.steps; step < plan.steps + plan.step_count; step++)
		cr_assert(step->kind != STEP_COPY || step->area.width <= 4 ||
			  step->area.height == 1);
}

Test(plans, a_lone_panel_takes_a_command_only_if_that_is_sooner_and_a_dark_one_never)
{
	draw_fill(wanted, (struct rect){ 0, 0, 96, 8 }, TEAL);
	make_plan();
	cr_assert_eq(count_of(STEP_FILL), 1);
	cost.waiting = 0;
	make_plan();
	cr_assert_eq(count_of(STEP_FILL), 0);
	frame_fill(wanted, TEAL);
	make_plan();
	cr_assert_eq(count_of(STEP_FILL), 1);
	cost.dark = true;
	make_plan();
	cr_assert_eq(count_of(STEP_FILL), 0);
}

Test(plans, a_lone_panel_copies_sparse_detail_that_would_take_longer_to_write)
{
	cost.waiting = 0;
	for (int i = 0; i < 300; i++)
		shown->pixels[random_below(&seed, 96 * 64)] = TEAL;
	frame_copy(wanted, shown);
	draw_copy(wanted, (struct rect){ 1, 0, 95, 64 }, 0, 0);
	make_plan();
	cr_assert_eq(count_of(STEP_COPY), 1);
}

Test(plans, bands_move_on_their_own)
{
	start_from_noise();
	draw_copy(wanted, (struct rect){ 2, 10, 94, 12 }, 0, 10);
	draw_copy(wanted, (struct rect){ 5, 40, 91, 12 }, 0, 40);
	cr_assert_eq(make_plan(), 2);
	cr_assert(has_step(STEP_COPY, 2, 10, 94, 12));
	cr_assert(has_step(STEP_COPY, 5, 40, 91, 12));
}

Test(plans, a_move_onto_its_own_source_goes_in_slices_from_the_far_end)
{
	start_from_noise();
	draw_copy(wanted, (struct rect){ 0, 0, 96, 48 }, 0, 16);
	cr_assert_eq(make_plan(), 3);
	for (int i = 0; i < 3; i++) {
		cr_assert(has_step(STEP_COPY, 0, 16 * i, 96, 16));
		cr_assert_eq(plan.steps[i].to_y, 48 - 16 * i);
	}
}

Test(plans, without_acceleration_there_are_only_plain_writes)
{
	start_from_noise();
	cost.accelerate = false;
	draw_copy(wanted, (struct rect){ 1, 0, 95, 20 }, 0, 0);
	draw_fill(wanted, (struct rect){ 0, 40, 96, 20 }, 0);
	cr_assert_eq(make_plan(), 2);
	cr_assert_eq(count_of(STEP_WRITE), 2);
}

Test(plans, grey_windows_align_to_pixel_pairs)
{
	use_part("os128064pk16");
	dot(127, 63, 9);
	cr_assert_eq(make_plan(), 1);
	cr_assert(has_step(STEP_WRITE, 126, 63, 2, 1));
}

Test(plans, rocker_windows_align_to_bytes)
{
	use_part("is18wwc1w");
	dot(15, 7, 1);
	dot(16, 7, 1);
	cr_assert_eq(make_plan(), 1);
	cr_assert(has_step(STEP_WRITE, 8, 7, 16, 1));
}

Test(plans, more_specks_than_steps_still_fit_in_a_plan)
{
	cost.clock_hz = 100000;
	for (int i = 0; i < 24 * 16; i++)
		dot(i % 24 * 4, i / 24 * 4, TEAL + i);
	cr_assert_leq(make_plan(), PLAN_STEPS_MAX);
	cr_assert_gt(plan.step_count, 1);
}

Test(plans, a_plan_does_not_depend_on_earlier_ones)
{
	use_part("isc01p-30k");
	for (int i = 0; i < 200; i++) {
		AUTO(planner_free) struct planner *fresh = planner_new();
		AUTO(frame_free) struct frame *wide = frame_new(96, 64, PIXEL_COLOR);
		struct plan expected;

		scatter_noise(wide, (struct rect){ 0, 0, 96, 64 }, &seed);
		planner_plan(planner, &cost, NULL, wide, &plan);
		frame_copy(shown, wanted);
		change_at_random(wanted, &seed);
		planner_plan(fresh, &cost, shown, wanted, &expected);
		cr_assert_eq(make_plan(), expected.step_count);
		for (const struct step *step = expected.steps;
		     step < expected.steps + expected.step_count; step++)
			cr_assert(has_step(step->kind, step->area.x, step->area.y, step->area.width,
					   step->area.height));
	}
}
