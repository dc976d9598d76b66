/* SPDX-License-Identifier: MIT */
#include <glob.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>

#include "base/file.h"
#include "fixture.h"

static atomic_uint allocation_count;

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);

void *__wrap_malloc(size_t size)
{
	allocation_count++;
	return __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
	allocation_count++;
	return __real_calloc(count, size);
}

static void start_keys(void)
{
	WIRE({ FRAMELESS }, { FRAMELESS }, { FRAMELESS }, { FRAMELESS });
	start_and_settle();
}

/* Keeps the bus in the middle of a frame for panel 0, so that a queue can be lined up. */
static void hold_bus(void)
{
	TAP(&fx.tap, fx.tap.faults.stalled[0] = true);
	submit_noise(0);
	EVENTUALLY(TAP(&fx.tap, fx.tap.waiting_count) == 1);
	forget_events();
}

/* Returns the panels that were then served, a digit for each turn. */
static const char *release_bus(void)
{
	static char turns[64];
	size_t count = 0;

	TAP(&fx.tap, fx.tap.faults.stalled[0] = false);
	await_all_shown();
	for (size_t i = 0; i < event_count() && count + 1 < sizeof(turns); i++) {
		int panel = event_at(i).panel;

		if (panel >= 0 && (count == 0 || turns[count - 1] != '0' + panel))
			turns[count++] = '0' + panel;
	}
	turns[count] = '\0';
	return turns;
}

Test(scheduler, panels_are_served_in_the_order_in_which_they_began_to_wait)
{
	start_keys();
	hold_bus();
	submit_noise(3);
	submit_noise(1);
	submit_noise(0);
	submit_noise(2);
	submit_noise(3);
	cr_assert_str_eq(release_bus(), "03102");
	finish();
}

Test(scheduler, a_key_that_was_pressed_goes_first_but_only_once)
{
	start_keys();
	board_favor(fx.board, 3);
	for (int round = 0; round < 2; round++) {
		hold_bus();
		for (int i = 1; i < 4; i++)
			submit_noise(i);
		cr_assert_str_eq(release_bus(), round == 0 ? "0312" : "0123");
	}
	finish();
}

Test(scheduler, the_newest_frame_wins_and_only_real_changes_are_counted)
{
	start_keys();
	hold_bus();
	for (int i = 0; i < 5; i++) {
		submit_noise(1);
		submit(1);
	}
	fx.wanted[2].brightness = 3;
	submit(2);
	release_bus();
	cr_assert_eq(report(1).frames_shown, 2);
	cr_assert_eq(report(1).frames_dropped, 4);
	cr_assert_eq(report(2).frames_shown, 1);
	cr_assert_eq(report(2).frames_dropped, 0);
	finish();
}

Test(scheduler, a_frame_that_is_under_way_is_completed_before_the_next)
{
	start_keys();
	hold_bus();
	submit_noise(0);
	release_bus();
	cr_assert_eq(report(0).frames_shown, 3);
	cr_assert_eq(report(0).frames_dropped, 0);
	finish();
}

static const char *serve_a_fill_and_a_frame(void)
{
	hold_bus();
	paint_flat(1, whole(1), pick(65536));
	paint_noise(1, (struct rect){ 40, 30, 4, 4 });
	submit(1);
	submit_noise(2);
	return release_bus();
}

Test(scheduler, the_bus_serves_others_while_a_panel_settles)
{
	WIRE({ FRAMELESS }, { FRAMELESS }, { FRAMELESS });
	start_and_settle();
	/* On a loaded machine the 3 ms may be over before the worker looks again. */
	EVENTUALLY(strcmp(serve_a_fill_and_a_frame(), "0121") == 0);
	finish();
}

Test(scheduler, a_serial_is_shown_only_once_the_panel_has_settled_and_lit)
{
	uint64_t before_us = clock_now_us();

	start_keys();
	cr_assert_geq(clock_now_us() - before_us, 100 * US_PER_MS);
	paint_flat(0, whole(0), 0x1234);
	before_us = clock_now_us();
	submit(0);
	await_shown(0);
	cr_assert_geq(clock_now_us() - before_us, 3 * US_PER_MS);
	finish();
}

Test(scheduler, an_unchanged_state_sends_nothing)
{
	wire_kit();
	start_and_settle();
	forget_events();
	for (int i = 0; i < 3; i++)
		submit(i);
	await_all_shown();
	cr_assert_eq(count_messages(0) + count_messages(1) + count_messages(2), 0);
	finish();
}

Test(scheduler, video_needs_neither_commands_nor_writes_of_dc)
{
	start_keys();
	EVENTUALLY(TAP(&fx.tap, fx.tap.levels[fx.panels[0].dc]));
	submit_noise(0);
	await_shown(0);
	forget_events();
	for (int i = 0; i < 3; i++) {
		submit_noise(0);
		await_shown(0);
	}
	for (size_t i = 0; i < event_count(); i++)
		cr_assert(event_at(i).panel == 0 && event_at(i).level && event_at(i).size == 4096);
	cr_assert_eq(event_count(), 9);
	finish();
}

Test(scheduler, buses_that_share_dc_both_get_on_and_never_move_it_under_each_other)
{
	WIRE({ KEY }, { GREY, .bus = 1 }, { ROCKER, .bus = 2, .reset = 1, .gpio_select = true });
	simulate(SIMULATOR_WIRE_SPEED);
	start_and_settle();
	EVENTUALLY((submit_noise(0), submit_noise(1), submit_noise(2),
		    MIN(report(0).frames_shown,
			MIN(report(1).frames_shown, report(2).frames_shown)) > 10));
	await_all_shown();
	for (int bus = 0; bus < 3; bus++)
		cr_assert_gt(board_busy_us(fx.board, bus), 5 * US_PER_MS);
	finish();
}

Test(scheduler, a_frame_allocates_nothing)
{
	unsigned before;

	WIRE({ FRAMELESS }, { ROCKER, .reset = 1 }, { GREY });
	start_and_settle();
	before = allocation_count;
	cr_assert_gt(before, 0);
	for (int i = 0; i < 30; i++) {
		paint_flat(i % 3, (struct rect){ i, i, 50, 30 }, pick(65536));
		paint_noise(i % 3, (struct rect){ 2 * i, i, 9, 5 });
		submit(i % 3);
		await_shown(i % 3);
	}
	cr_assert_eq(allocation_count, before);
	finish();
}

/* Sums a field of the kernel's status over the board's threads, or ands it. */
static uint64_t over_threads(const char *field, int base, bool sum)
{
	uint64_t result = sum ? 0 : UINT64_MAX;
	unsigned found = 0;
	glob_t paths;

	cr_assert_eq(glob("/proc/self/task/*/status", 0, NULL, &paths), 0);
	for (size_t i = 0; i < paths.gl_pathc; i++) {
		AUTO_BUFFER struct buffer status = { 0 };
		const char *text;
		uint64_t value;

		cr_assert_eq(file_read(-1, paths.gl_pathv[i], MIB, &status, NULL), 0);
		text = buffer_text(&status);
		if (!strstr(text, "Name:\tspi0\n") && !strstr(text, "Name:\tpower\n"))
			continue;
		value = strtoull(strstr(text, field) + strlen(field), NULL, base);
		result = sum ? result + value : result & value;
		found++;
	}
	globfree(&paths);
	cr_assert_eq(found, 2);
	return result;
}

static bool threads_sleep_through(uint64_t duration_us)
{
	uint64_t before = over_threads("\nvoluntary_ctxt_switches:", 10, true);

	clock_sleep_until(clock_now_us() + duration_us);
	cr_assert(board_is_progressing(fx.board));
	return over_threads("\nvoluntary_ctxt_switches:", 10, true) == before;
}

Test(scheduler, idle_threads_never_wake_and_take_no_signals)
{
	const uint64_t signals = 1 << (SIGTERM - 1) | 1 << (SIGINT - 1) | 1 << (SIGHUP - 1);

	start_keys();
	EVENTUALLY(threads_sleep_through(5 * US_PER_SECOND));
	cr_assert_eq(over_threads("\nSigBlk:", 16, false) & signals, signals);
	finish();
}

Test(scheduler, the_clock_is_raised_for_mode_3_before_a_gpio_selects_the_panel)
{
	WIRE({ KEY, .gpio_select = true });
	fx.panels[0].spi_mode = 3;
	start_and_settle();
	cr_assert_eq(event_at(first_write(fx.panels[0].cs, false) - 1).panel, 0);
	finish();
}
