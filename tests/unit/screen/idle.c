/* SPDX-License-Identifier: MIT */
#include "screen/idle.h"

#include <criterion/criterion.h>
#include <poll.h>

#include "board/board.h"
#include "config/config.h"
#include "driver/driver.h"
#include "screen/adapter.h"
#include "sim/simulator.h"

#define LEVEL 11

static const struct idle_policy every_stage = { { 0, 5 * US_PER_MINUTE, 10 * US_PER_MINUTE,
						  US_PER_HOUR, 8 * US_PER_HOUR } };

/* Real drivers on a simulated part; only the clock of the idle care is supplied. */
struct bench {
	struct settings *settings;
	struct simulator *simulator;
	struct board *board;
	struct adapter *adapter;
	int rotate;
	struct frame *content;
	struct frame *turned;
	struct frame *glass;
	struct simulator_sight seen;
	bool started;
};

static void bench_set_up(struct bench *bench, const struct part *part, int rotate)
{
	struct geometry mounted = geometry_rotate(&part->geometry, rotate);
	AUTO_BUFFER struct buffer text = { 0 }, problems = { 0 };
	unsigned seed = 1;

	buffer_printf(&text, "[panel p]\nmodel=%s\nspi=/dev/spidev0.0\ndc=D\n%s", part->model,
		      part->is_module ? "" : "reset=R\nsupply=s\n[supply s]\nvcc=V");
	*bench = (struct bench){ .adapter = adapter_new(), .rotate = rotate };
	adapter_aim(bench->adapter, part, rotate);
	cr_assert_eq(config_parse("", text.data, text.size, &bench->settings, &problems), 0);
	bench->simulator = simulator_new(bench->settings->wiring, SIMULATOR_INSTANT);
	cr_assert_eq(
		board_new(bench->settings->wiring, simulator_link(bench->simulator), &bench->board),
		0);
	bench->content = frame_new_for(&mounted);
	bench->turned = frame_new_for(&part->geometry);
	bench->glass = frame_new_for(&part->geometry);
	for (size_t i = 0; i < frame_pixel_count(bench->content); i++)
		bench->content->pixels[i] = rand_r(&seed) & pixel_white(mounted.format);
	frame_rotate(bench->turned, bench->content, rotate);
}

static void bench_tear_down(struct bench *bench)
{
	struct error first = { 0 };

	board_free(bench->board);
	cr_assert_eq(simulator_objections(bench->simulator, &first), 0, "%s", first.message);
	link_free(simulator_link(bench->simulator));
	settings_free(bench->settings);
	adapter_free(bench->adapter);
	frame_free(bench->content);
	frame_free(bench->turned);
	frame_free(bench->glass);
}

/* Returns whether the glass holds the picture exactly. */
static bool visit(struct bench *bench, uint64_t idle_us, enum idle_stage stage)
{
	struct look look = { bench->content, LEVEL };
	struct panel_report report;
	struct wanted wanted;
	uint64_t serial;

	cr_assert_eq(
		idle_apply(&every_stage, bench->rotate, (struct idle_clocks){ 0 }, idle_us, &look)
			.stage,
		stage);
	adapter_render(bench->adapter, &look, idle_us, &wanted);
	serial = board_submit(bench->board, 0, &wanted);
	if (!bench->started)
		cr_assert_eq(board_start(bench->board), 0);
	bench->started = true;
	do {
		board_watch(bench->board, 0, serial);
		cr_assert_eq(poll(&(struct pollfd){ board_fd(bench->board), POLLIN }, 1, 60000), 1);
		board_acknowledge(bench->board);
		board_report(bench->board, 0, &report);
	} while (report.shown_serial < serial);
	simulator_look(bench->simulator, 0, bench->glass, &bench->seen);
	return frame_equal(bench->glass, bench->turned);
}

static void walk(const struct part *part, int rotate)
{
	struct simulator_sight awake;
	struct bench bench;

	bench_set_up(&bench, part, rotate);
	cr_assert(visit(&bench, 0, IDLE_AWAKE));
	awake = bench.seen;
	for (int deepest = IDLE_SHIFTED; deepest < IDLE_STAGE_COUNT; deepest++) {
		for (int stage = IDLE_SHIFTED; stage <= deepest; stage++) {
			bool exact =
				visit(&bench, every_stage.after_us[stage] + US_PER_SECOND, stage);
			const struct simulator_sight *seen = &bench.seen;

			cr_assert(!exact || seen->scrolling);
			cr_assert_eq(seen->lit, stage != IDLE_OFF);
			cr_assert_eq(seen->high_voltage, stage != IDLE_OFF);
			if (stage == IDLE_DIMMED)
				cr_assert(seen->dimmed || seen->brightness < awake.brightness);
			if (stage == IDLE_SAVER)
				cr_assert_eq(seen->scrolling, driver_of(part)->run_scroll != NULL);
		}
		cr_assert(visit(&bench, 0, IDLE_AWAKE), "%s after stage %d", part->model, deepest);
		cr_assert(bench.seen.brightness == awake.brightness && !bench.seen.dimmed &&
			  !bench.seen.scrolling);
	}
	bench_tear_down(&bench);
}

Test(idle, every_part_goes_through_every_stage_and_back)
{
	for (size_t p = 0; p < part_count; p++)
		walk(&parts[p], 90 * (int)(p % 4));
}

Test(idle, by_default_a_picture_wanders_a_pixel_at_a_time_dims_and_stays_lit)
{
	const struct idle_policy policy = IDLE_POLICY_DEFAULT;
	bool visited[5][5] = { 0 };
	struct look before = { 0 }, look;
	int places = 0;

	for (uint64_t now_us = 0; now_us < US_PER_DAY; before = look) {
		look = (struct look){ 0 };
		now_us = idle_apply(&policy, 0, (struct idle_clocks){ 0 }, now_us, &look).next_us;
		cr_assert(abs(look.shift_x - before.shift_x) <= 1 &&
			  abs(look.shift_y - before.shift_y) <= 1);
		cr_assert(abs(look.shift_x) <= 2 && abs(look.shift_y) <= 2);
		places += !visited[look.shift_x + 2][look.shift_y + 2];
		visited[look.shift_x + 2][look.shift_y + 2] = true;
	}
	cr_assert_eq(places, 25);
	cr_assert(before.power == POWER_DIM && before.scroll.direction == SCROLL_STOP);
}

Test(idle, dimming_never_lights_a_panel_that_a_client_turned_off)
{
	struct look look = { .power = POWER_OFF };

	cr_assert_eq(idle_apply(&every_stage, 0, (struct idle_clocks){ 0 }, 2 * US_PER_HOUR, &look)
			     .next_us,
		     8 * US_PER_HOUR);
	cr_assert_eq(look.power, POWER_OFF);
}
