/* SPDX-License-Identifier: MIT */

#include "fixture.h"

#define VCC(supply) (fx.supplies[supply].vcc)
#define RESET(panel) (fx.panels[panel].reset)

static void set_power(int panel, enum power power)
{
	fx.wanted[panel].power = power;
	submit(panel);
	await_shown(panel);
}

static void wire_every_part(bool gpio_select)
{
	struct placing placings[FIXTURE_PANELS_MAX];

	for (size_t i = 0; i < part_count; i++)
		placings[i] = (struct placing){ parts[i].model,
						.reset = parts[i].controller == CONTROLLER_ROCKER,
						.gpio_select = gpio_select };
	wire(placings, part_count);
}

Test(power, a_shared_reset_is_pulsed_once_and_every_part_on_it_is_set_up)
{
	wire_every_part(false);
	start_and_settle();
	cr_assert_eq(count_writes(RESET(0), true), 1);
	cr_assert_eq(count_writes(VCC(0), true), 1);
	finish();
}

Test(power, every_chip_select_is_high_before_the_first_message)
{
	size_t first_message = 0;

	WIRE({ KEY, .gpio_select = true }, { KEY, .supply = 1, .reset = 1, .gpio_select = true },
	     { GREY, .supply = 2, .reset = 2, .gpio_select = true });
	start_and_settle();
	while (event_at(first_message).line != NO_LINE)
		first_message++;
	for (int i = 0; i < 3; i++)
		cr_assert_lt(first_write(fx.panels[i].cs, true), first_message);
	finish();
}

Test(power, the_kit_gets_both_orders_on_one_supply)
{
	wire_kit();
	start_and_settle();
	cr_assert_lt(first_write(RESET(0), false), first_write(VCC(0), false));
	cr_assert_lt(first_write(RESET(2), false), first_write(VCC(0), false));
	cr_assert_lt(first_write(RESET(0), true), first_write(VCC(0), true));
	cr_assert_lt(first_write(VCC(0), true), first_write(RESET(2), true));

	forget_events();
	board_free(TAKE(fx.board));
	cr_assert_lt(first_write(RESET(2), false), first_write(VCC(0), false));
	finish();
}

Test(power, stopping_turns_vdd_off_last_and_after_vcc_has_decayed)
{
	wire_kit();
	switch_vdd(0);
	start_and_settle();
	forget_events();
	board_free(TAKE(fx.board));
	cr_assert_eq(first_write(fx.supplies[0].vdd, false), event_count() - 1);
	finish();
}

Test(power, a_board_can_be_stopped_at_any_moment_of_its_start)
{
	wire_kit();
	for (int delay_us = 0; delay_us < 6000; delay_us += 300) {
		start();
		clock_sleep_until(clock_now_us() + delay_us);
		board_free(TAKE(fx.board));
		cr_assert_not(view(0).high_voltage);
	}
	finish();
}

Test(power, a_board_that_was_not_started_touches_no_line)
{
	wire_kit();
	simulate(SIMULATOR_INSTANT);
	cr_assert_eq(board_new(&fx.wiring, &fx.tap.link, &fx.board), 0);
	submit(0);
	finish();
	cr_assert_eq(event_count(), 0);
}

Test(power, a_board_without_panels_starts_suspends_and_stops)
{
	wire(NULL, 0);
	start();
	board_set_suspended(fx.board, true);
	cr_assert(board_is_suspended(fx.board));
	finish();
}

Test(power, the_high_voltage_goes_with_the_last_panel_to_stand_by_and_returns_with_the_first)
{
	wire_kit();
	start_and_settle();
	set_power(2, POWER_STANDBY);
	cr_assert(view(2).standby);
	set_power(0, POWER_STANDBY);
	set_power(1, POWER_OFF);
	cr_assert(view(0).high_voltage);
	set_power(1, POWER_STANDBY);
	cr_assert_not(view(0).high_voltage);
	cr_assert_eq(report(0).health, PANEL_ONLINE);

	submit_noise(2);
	await_shown(2);
	cr_assert_not(view(0).high_voltage);
	set_power(2, POWER_ON);
	cr_assert(shows_wanted(2));
	cr_assert_not(view(0).lit);
	finish();
}

Test(power, panels_that_start_in_standby_get_no_high_voltage)
{
	WIRE({ KEY });
	fx.wanted[0].power = POWER_STANDBY;
	start_and_settle();
	cr_assert_eq(count_writes(VCC(0), true), 0);
	finish();
}

Test(power, a_supply_sleeps_and_wakes_without_disturbing_another_on_its_reset)
{
	WIRE({ KEY }, { GREY, .bus = 1, .supply = 1 });
	start_and_settle();
	forget_events();
	set_power(0, POWER_STANDBY);
	cr_assert_not(view(0).high_voltage);
	set_power(0, POWER_ON);
	cr_assert(shows_wanted(0));
	cr_assert_eq(count_writes(RESET(1), false), 0);
	cr_assert_eq(count_messages(1), 0);
	finish();
}

Test(power, rockers_on_one_reset_keep_both_their_supplies_until_both_stand_by)
{
	WIRE({ ROCKER }, { ROCKER, .supply = 1 });
	start_and_settle();
	set_power(0, POWER_STANDBY);
	cr_assert(view(0).high_voltage);
	cr_assert(shows_wanted(1));
	set_power(1, POWER_STANDBY);
	cr_assert_not(view(0).high_voltage || view(1).high_voltage);
	set_power(1, POWER_ON);
	cr_assert(shows_wanted(1));
	finish();
}

Test(power, a_suspend_turns_everything_off_and_a_resume_shows_the_newest_picture)
{
	wire_every_part(true);
	switch_vdd(0);
	start_and_settle();
	board_set_suspended(fx.board, true);
	EVENTUALLY(board_is_suspended(fx.board));
	cr_assert_not(view(0).high_voltage);
	cr_assert_eq(count_writes(fx.supplies[0].vdd, false), 1);

	for (size_t i = 0; i < part_count; i++)
		submit_noise(i);
	board_set_suspended(fx.board, false);
	cr_assert_not(board_is_suspended(fx.board));
	await_all_shown();
	finish();
}

/* Leaves the parts lit and the lines free, as a crash does. */
static void light_and_abandon(void)
{
	start_and_settle();
	for (size_t i = 0; i < fx.wiring.line_count; i++)
		TAP(&fx.tap, fx.tap.faults.broken[i] = true);
	for (size_t i = 0; i < fx.wiring.panel_count; i++)
		simulator_set_absent(fx.simulator, i, true);
	board_free(TAKE(fx.board));

	fx.tap.faults = (struct tap_faults){ 0 };
	for (size_t i = 0; i < fx.wiring.panel_count; i++)
		simulator_set_absent(fx.simulator, i, false);
	cr_assert(view(0).lit);
	forget_events();
}

Test(power, a_start_after_a_crash_resets_before_it_cuts_the_high_voltage,
     .init = cr_redirect_stderr)
{
	wire_kit();
	light_and_abandon();
	start_and_settle();
	cr_assert_lt(first_write(RESET(2), false), first_write(VCC(0), false));
	finish();
}

Test(power, safe_off_resets_cuts_vcc_lowers_the_inputs_and_then_cuts_vdd,
     .init = cr_redirect_stderr)
{
	WIRE({ KEY }, { GREY, .reset = 1 });
	switch_vdd(0);
	light_and_abandon();
	cr_assert_eq(board_safe_off(&fx.wiring, &fx.tap.link), 0);
	cr_assert_eq(first_write(VCC(0), false), 2);
	cr_assert_eq(first_write(fx.panels[0].dc, false), 3);
	cr_assert_eq(first_write(fx.supplies[0].vdd, false), 4);
	cr_assert_eq(event_count(), 5);
	finish();
}

Test(power, safe_off_waits_for_a_line_that_is_still_being_released, .init = cr_redirect_stderr)
{
	wire_kit();
	light_and_abandon();
	fx.tap.faults.refusals[RESET(0)] = 1;
	cr_assert_eq(board_safe_off(&fx.wiring, &fx.tap.link), 0);
	finish();
}

Test(power, safe_off_goes_on_past_a_line_that_it_cannot_have_but_keeps_that_vdd,
     .init = cr_redirect_stderr)
{
	WIRE({ KEY }, { KEY, .supply = 1, .reset = 1 });
	switch_vdd(0);
	light_and_abandon();
	fx.tap.faults.broken[VCC(0)] = true;
	cr_assert_lt(board_safe_off(&fx.wiring, &fx.tap.link), 0);
	cr_assert_not(view(1).high_voltage);
	cr_assert_eq(count_writes(fx.supplies[0].vdd, false), 0);

	fx.tap.faults.broken[VCC(0)] = false;
	cr_assert_eq(board_safe_off(&fx.wiring, &fx.tap.link), 0);
	finish();
}
