/* SPDX-License-Identifier: MIT */
#include "fixture.h"

TestSuite(selects, .init = cr_redirect_stderr);

static void wire_decoded(void)
{
	WIRE({ KEY }, { GREY }, { ROCKER, .reset = 1 }, { FRAMELESS }, { KEY, .reset = 2 });
	add_decoder();
}

/* Through the device of @panel. Address lines start high, so it is panel 4 that is selected. */
static struct link *leave_decoder_enabled(int panel)
{
	struct link *link;

	fx.panels[4].decoder_output = 15;
	simulate(SIMULATOR_INSTANT);
	link = simulator_link(fx.simulator);
	link->ops->device_open(link, panel, &(size_t){ 0 }, NULL);
	link->ops->spi_write(link, panel, &(uint8_t){ 0 }, 0, true);
	return link;
}

Test(selects, every_kind_of_part_works_through_a_decoder_and_recovers_from_failures)
{
	wire_decoded();
	start_and_settle();
	for (int round = 0; round < 10; round++) {
		simulator_fail_transfers(fx.simulator, round % 5, 1 + pick(2));
		for (int i = 0; i < 5; i++)
			submit_noise(i);
		await_all_right();
	}
	finish();
}

Test(selects, a_message_refused_before_the_controller_does_not_leave_the_decoder_enabled)
{
	wire_decoded();
	start_and_settle();
	TAP(&fx.tap, fx.tap.faults.long_messages_fail[4] = true);
	submit_noise(4);
	submit_noise(0);
	await_shown(0);
	EVENTUALLY(report(4).health == PANEL_OFFLINE);
	TAP(&fx.tap, fx.tap.faults.long_messages_fail[4] = false);
	await_all_right();
	finish();
}

Test(selects, a_decoder_that_a_dead_daemon_left_enabled_is_released_before_its_address_moves)
{
	wire_decoded();
	leave_decoder_enabled(4);
	start_and_settle();
	finish();
}

Test(selects, the_simulated_decoder_follows_its_pins_and_objects_if_they_move_while_it_is_enabled)
{
	struct error first;
	struct link *link;

	wire_decoded();
	link = leave_decoder_enabled(0);
	link->ops->output_open(link, fx.panels[0].decoder.address[0], false, NULL);
	cr_assert_eq(simulator_objections(fx.simulator, &first), 1);
	cr_assert_str_eq(first.message, "p4: the decoder's address moved while it was enabled");
	dismantle();
}

Test(selects, an_ssd0323_gets_its_nop_after_pixels_that_failed)
{
	WIRE({ GREY, .gpio_select = true }, { GREY, .reset = 1 });
	start_and_settle();
	for (int i = 0; i < 2; i++) {
		TAP(&fx.tap, fx.tap.faults.long_messages_fail[i] = true);
		paint_noise(i, (struct rect){ 0, 0, 64, 32 });
		submit(i);
		EVENTUALLY(report(i).health == PANEL_OFFLINE);
		submit_noise(!i);
		await_shown(!i);
		TAP(&fx.tap, fx.tap.faults.long_messages_fail[i] = false);
		await_all_right();
	}
	finish();
}

Test(selects, in_mode_3_the_clock_is_at_rest_before_any_part_listens)
{
	WIRE({ KEY }, { ROCKER, .reset = 1 }, { KEY, .bus = 1 },
	     { GREY, .bus = 2, .gpio_select = true });
	for (int i = 0; i < 4; i++)
		fx.panels[i].spi_mode = 3;
	simulate(SIMULATOR_INSTANT);
	/* This one comes when its reset has been released for the others. */
	simulator_set_absent(fx.simulator, 2, true);
	start();
	await_shown(0);
	simulator_set_absent(fx.simulator, 2, false);
	await_all_right();
	finish();
}

Test(selects, inputs_are_low_while_vdd_is_off_and_selects_are_high_again_after_a_sleep)
{
	WIRE({ KEY, .gpio_select = true }, { GREY, .gpio_select = true },
	     { KEY, .supply = 1, .reset = 1, .gpio_select = true });
	switch_vdd(0);
	start_and_settle();
	board_set_suspended(fx.board, true);
	EVENTUALLY(board_is_suspended(fx.board));
	cr_assert_not(
		TAP(&fx.tap, fx.tap.levels[fx.panels[0].cs] || fx.tap.levels[fx.panels[0].dc]));
	board_set_suspended(fx.board, false);
	await_all_right();
	finish();
}

Test(selects, no_select_is_left_driven_low_by_a_stop_or_by_safe_off)
{
	WIRE({ KEY, .gpio_select = true }, { FRAMELESS, .gpio_select = true });
	switch_vdd(0);
	start_and_settle();
	board_free(TAKE(fx.board));
	cr_assert_eq(fx.tap.float_count, 2);
	cr_assert_eq(board_safe_off(&fx.wiring, &fx.tap.link), 0);
	cr_assert_eq(fx.tap.float_count, 4);
	finish();
}

Test(selects, safe_off_disables_a_decoder_before_it_lowers_the_address)
{
	wire_decoded();
	switch_vdd(0);
	leave_decoder_enabled(4);
	cr_assert_eq(board_safe_off(&fx.wiring, &fx.tap.link), 0);
	finish();
}
