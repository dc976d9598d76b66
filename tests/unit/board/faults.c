/* SPDX-License-Identifier: MIT */
#include <limits.h>
#include <stdio.h>

#include "base/backoff.h"
#include "fixture.h"

TestSuite(faults, .init = cr_redirect_stderr);

static void await_health(int panel, enum panel_health health)
{
	EVENTUALLY(report(panel).health == health);
}

static void unplug_and_use(int panel)
{
	simulator_set_absent(fx.simulator, panel, true);
	submit_noise(panel);
	await_health(panel, PANEL_OFFLINE);
}

Test(faults, a_device_missing_at_boot_is_awaited_and_holds_nobody_up)
{
	wire_kit();
	simulate(SIMULATOR_INSTANT);
	simulator_set_absent(fx.simulator, 0, true);
	start();
	await_shown(1);
	await_shown(2);
	cr_assert_eq(report(0).health, PANEL_OFFLINE);
	cr_assert_str_eq(report(0).reason, "spidev0.0: the simulated device is unplugged");
	cr_assert_not(view(0).lit);

	forget_events();
	simulator_set_absent(fx.simulator, 0, false);
	await_all_shown();
	cr_assert_str_empty(report(0).reason);
	cr_assert_eq(count_messages(1), 0);
	finish();
}

Test(faults, a_supply_with_no_device_at_all_stays_off)
{
	WIRE({ KEY });
	simulate(SIMULATOR_INSTANT);
	simulator_set_absent(fx.simulator, 0, true);
	start();
	await_health(0, PANEL_OFFLINE);
	finish();
	cr_assert_eq(count_writes(fx.supplies[0].vcc, true), 0);
}

Test(faults, a_device_that_has_gone_is_said_to_have_gone)
{
	WIRE({ KEY });
	start_and_settle();
	unplug_and_use(0);
	finish();
	expect_logged("panel p0 is offline: cannot write to spidev0.0: the device has gone");
}

Test(faults, a_fault_is_logged_once_however_often_it_is_retried)
{
	WIRE({ KEY });
	start_and_settle();
	TAP(&fx.tap, fx.tap.faults.long_messages_fail[0] = true);
	submit_noise(0);
	EVENTUALLY(TAP(&fx.tap, fx.tap.failure_count) >= 4);
	TAP(&fx.tap, fx.tap.faults.long_messages_fail[0] = false);
	await_all_shown();
	finish();
	expect_logged("panel p0 is offline: cannot write to spidev0.0: Input/output error");
	expect_logged("panel p0 is online");
	expect_logged(NULL);
}

Test(faults, retries_leave_the_neighbours_alone_and_recovery_resets_them_once)
{
	wire_kit();
	start_and_settle();
	forget_events();
	TAP(&fx.tap, fx.tap.faults.long_messages_fail[0] = true);
	submit_noise(0);
	EVENTUALLY(TAP(&fx.tap, fx.tap.failure_count) >= 4);
	cr_assert_not(view(0).lit);
	cr_assert_eq(count_messages(1), 0);
	cr_assert_eq(count_writes(fx.panels[0].reset, false), 0);
	submit_noise(1);
	await_shown(1);
	cr_assert_eq(report(1).health, PANEL_ONLINE);

	TAP(&fx.tap, fx.tap.faults.long_messages_fail[0] = false);
	await_all_right();
	cr_assert_eq(count_writes(fx.panels[0].reset, false), 1);
	cr_assert_eq(count_writes(fx.supplies[0].vcc, false), 0);
	cr_assert_eq(count_messages(2), 0);
	finish();
}

Test(faults, a_panel_out_of_reach_is_darkened_by_its_own_reset)
{
	wire_kit();
	start_and_settle();
	unplug_and_use(2);
	EVENTUALLY(!view(2).lit);
	cr_assert(shows_wanted(0));
	simulator_set_absent(fx.simulator, 2, false);
	await_all_right();
	finish();
}

Test(faults, a_panel_out_of_reach_does_not_burn_for_ever_on_a_shared_reset)
{
	wire_kit();
	start_and_settle();
	forget_events();
	unplug_and_use(0);
	EVENTUALLY(!view(0).lit);
	EVENTUALLY(shows_wanted(1));
	cr_assert_eq(count_writes(fx.panels[0].reset, false), 1);
	finish();
}

Test(faults, a_reset_stands_in_for_a_display_off_that_cannot_be_sent)
{
	WIRE({ KEY }, { GREY });
	start_and_settle();
	simulator_fail_transfers(fx.simulator, 0, 100);
	simulator_set_absent(fx.simulator, 1, true);
	forget_events();
	board_free(TAKE(fx.board));
	cr_assert_lt(first_write(fx.panels[0].reset, false),
		     first_write(fx.supplies[0].vcc, false));
	finish();
}

Test(faults, a_busy_line_keeps_its_own_supply_off_until_it_is_free)
{
	WIRE({ KEY, .gpio_select = true }, { KEY, .supply = 1, .reset = 1, .gpio_select = true });
	simulate(SIMULATOR_INSTANT);
	fx.tap.faults.refusals[fx.panels[0].cs] = UINT_MAX;
	start();
	await_shown(1);
	cr_assert_eq(report(0).health, PANEL_OFFLINE);
	cr_assert_not_null(strstr(report(0).reason, "is in use"));
	cr_assert_eq(count_writes(fx.supplies[0].vcc, true), 0);

	TAP(&fx.tap, fx.tap.faults.refusals[fx.panels[0].cs] = 0);
	await_all_shown();
	finish();
}

Test(faults, a_lost_dc_line_takes_only_its_panel_offline)
{
	WIRE({ KEY }, { KEY, .dc = 1, .reset = 1 });
	start_and_settle();
	TAP(&fx.tap, fx.tap.faults.broken[fx.panels[0].dc] = true);
	paint_noise(0, (struct rect){ 1, 1, 2, 2 });
	submit(0);
	await_health(0, PANEL_OFFLINE);
	cr_assert(shows_wanted(1));
	TAP(&fx.tap, fx.tap.faults.broken[fx.panels[0].dc] = false);
	await_all_right();
	finish();
}

/* That of panel 0, while panel 1 waits for the bus. */
static void break_select_in_a_message(void)
{
	TAP(&fx.tap, fx.tap.faults.stalled[0] = true);
	submit_noise(0);
	EVENTUALLY(TAP(&fx.tap, fx.tap.waiting_count) == 1);
	submit_noise(1);
	TAP(&fx.tap, fx.tap.faults.broken[fx.panels[0].cs] = true);
	TAP(&fx.tap, fx.tap.faults.stalled[0] = false);
}

Test(faults, a_panel_that_cannot_be_deselected_is_reset_before_the_bus_serves_another)
{
	WIRE({ KEY, .gpio_select = true }, { KEY, .supply = 1, .reset = 1, .gpio_select = true });
	start_and_settle();
	break_select_in_a_message();
	await_shown(1);
	EVENTUALLY(!view(0).high_voltage);

	TAP(&fx.tap, fx.tap.faults.broken[fx.panels[0].cs] = false);
	await_all_right();
	finish();
}

Test(faults, the_bus_waits_for_a_panel_that_can_be_neither_deselected_nor_reset)
{
	WIRE({ "ssd1306-128x64", .gpio_select = true, .lacks_reset = true },
	     { KEY, .gpio_select = true }, { KEY, .bus = 1, .supply = 1, .dc = 1, .reset = 1 });
	start_and_settle();
	break_select_in_a_message();
	EVENTUALLY(report(1).health == PANEL_OFFLINE || simulator_objections(fx.simulator, NULL));
	cr_assert_str_eq(report(1).reason,
			 "the chip select of panel p0, on the same bus, cannot be released");
	submit_noise(2);
	await_shown(2);

	TAP(&fx.tap, fx.tap.faults.broken[fx.panels[0].cs] = false);
	await_all_right();
	finish();
}

Test(faults, messages_shrink_to_what_the_controller_takes)
{
	static const size_t limits[] = { 1000, 64, 5, 1 };

	WIRE({ FRAMELESS }, { ROCKER, .reset = 1 }, { GREY }, { GREY, .gpio_select = true });
	simulate(SIMULATOR_INSTANT);
	for (size_t i = 0; i < ARRAY_SIZE(limits); i++) {
		board_free(TAKE(fx.board));
		simulator_limit_messages(fx.simulator, limits[i]);
		start_and_settle();
	}
	finish();
}

Test(faults, a_stuck_bus_stops_the_progress_but_not_the_other_bus)
{
	WIRE({ KEY }, { KEY, .bus = 1, .dc = 1 });
	start_and_settle();
	cr_assert(board_is_progressing(fx.board));
	TAP(&fx.tap, fx.tap.faults.stalled[0] = true);
	submit_noise(0);
	submit_noise(1);
	await_shown(1);
	EVENTUALLY(!board_is_progressing(fx.board));
	TAP(&fx.tap, fx.tap.faults.stalled[0] = false);
	await_all_shown();
	cr_assert(board_is_progressing(fx.board));
	finish();
}

/* Its last message starts with the contrast, and then D/C comes to rest. Needs the tap's lock. */
static bool refresh_has_just_ended(void)
{
	const struct event *last = &fx.tap.events[fx.tap.event_count - 1];

	return last[0].line == fx.panels[0].dc && last[-1].first_byte == 0x81;
}

Test(faults, a_refresh_restores_a_panel_that_a_glitch_has_reset)
{
	struct link *parts_link;

	WIRE({ GREY });
	fx.panels[0].refresh_us = 300 * US_PER_MS;
	start_and_settle();
	parts_link = simulator_link(fx.simulator);

	/* Just ahead of a refresh, since the part would object to the second half of one. */
	EVENTUALLY(TAP(&fx.tap, fx.tap.faults.stalled[0] = refresh_has_just_ended()));
	EVENTUALLY(TAP(&fx.tap, fx.tap.waiting_count) == 1);
	parts_link->ops->output_set(parts_link, fx.panels[0].reset, false);
	clock_sleep_until(clock_now_us() + US_PER_MS);
	parts_link->ops->output_set(parts_link, fx.panels[0].reset, true);
	cr_assert_not(view(0).lit);
	TAP(&fx.tap, fx.tap.faults.stalled[0] = false);
	EVENTUALLY(shows_wanted(0));
	/* The part misses the table's display-off, which after a reset does nothing. */
	dismantle();
}

Test(faults, the_delay_between_retries_doubles_up_to_a_limit_and_is_forgotten_in_time)
{
	struct backoff backoff = { 20 * US_PER_MS, US_PER_SECOND };

	backoff_fail(&backoff, US_PER_HOUR);
	cr_assert_eq(backoff.retry_at_us, US_PER_HOUR + backoff.first_us);
	backoff_fail(&backoff, backoff.retry_at_us);
	cr_assert_eq(backoff.delay_us, 2 * backoff.first_us);
	for (int i = 0; i < 100; i++)
		backoff_fail(&backoff, backoff.retry_at_us);
	cr_assert_eq(backoff.delay_us, backoff.longest_us);
	backoff_fail(&backoff, backoff.retry_at_us + US_PER_MINUTE);
	cr_assert_eq(backoff.delay_us, backoff.first_us);
}

Test(faults, a_panel_recovers_on_a_bus_that_is_never_idle)
{
	WIRE({ KEY }, { FRAMELESS, .reset = 1 });
	fx.panels[1].refresh_us = US_PER_MS;
	simulate(SIMULATOR_WIRE_SPEED);
	start_and_settle();
	unplug_and_use(0);
	simulator_set_absent(fx.simulator, 0, false);
	await_all_right();
	finish();
}
