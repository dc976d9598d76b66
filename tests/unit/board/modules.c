/* SPDX-License-Identifier: MIT */
#include "board/timing.h"
#include "fixture.h"
#include "parts/commands.h"

#define MONO "ssd1306-128x64"
#define PAGED "sh1106-128x64"
#define I2C(model, number)                                                  \
	{                                                                   \
		model, .bus = (number), .on_i2c = true, .lacks_reset = true \
	}

TestSuite(modules, .init = cr_redirect_stderr);

static void wire_i2c_modules(void)
{
	WIRE(I2C(MONO, 0), I2C(PAGED, 0), I2C("ssd1306-128x32", 1), I2C("ssd1327-128x128", 1));
}

Test(modules, messages_shrink_to_what_the_adapter_takes)
{
	size_t longest = 0;

	wire_i2c_modules();
	simulate(SIMULATOR_INSTANT);
	simulator_limit_messages(fx.simulator, 32);
	start_and_settle();
	forget_events();
	submit_noise(0);
	await_all_shown();
	for (size_t i = 0; i < event_count(); i++)
		longest = MAX(longest, event_at(i).size);
	cr_assert_eq(longest, 31);
	finish();
}

Test(modules, a_change_of_one_pixel_costs_a_window_and_one_byte)
{
	wire_i2c_modules();
	start_and_settle();
	for (int panel = 0; panel < 4; panel++) {
		size_t data = 0;

		forget_events();
		fx.frames[panel]->pixels[frame_pixel_count(fx.frames[panel]) - 130] ^= 1;
		submit(panel);
		await_all_shown();
		for (size_t i = 0; i < event_count(); i++)
			data += event_at(i).level ? event_at(i).size : 0;
		cr_assert_eq(data, 1, "panel %d", panel);
	}
	finish();
}

Test(modules, sporadic_errors_are_made_good_without_going_offline)
{
	wire_i2c_modules();
	start_and_settle();
	for (int round = 0; round < 24; round++) {
		simulator_fail_transfers(fx.simulator, round % 4, 1 + pick(I2C_TRIES - 1));
		paint_noise(round % 4, (struct rect){ pick(64), pick(16), 9, 9 });
		submit(round % 4);
		await_all_shown();
	}
	finish();
	expect_logged(NULL);
}

Test(modules, one_that_is_unplugged_under_a_still_picture_is_missed_and_set_up_again)
{
	wire_i2c_modules();
	start_and_settle();
	simulator_set_absent(fx.simulator, 1, true);
	EVENTUALLY(report(1).health == PANEL_OFFLINE);
	cr_assert_not_null(strstr(report(1).reason, "no answer at address 0x3C"));
	cr_assert_not_null(strstr(report(1).reason, "0x3C or 0x3D"));
	submit_noise(0);
	await_shown(0);
	simulator_set_absent(fx.simulator, 1, false);
	await_all_right();
	finish();
}

Test(modules, a_stuck_i2c_bus_delays_no_key)
{
	WIRE({ KEY }, I2C(MONO, 1));
	start_and_settle();
	TAP(&fx.tap, fx.tap.faults.stalled[1] = true);
	submit_noise(1);
	EVENTUALLY(TAP(&fx.tap, fx.tap.waiting_count) == 1);
	submit_noise(0);
	await_shown(0);
	fx.wanted[0].power = POWER_STANDBY;
	submit(0);
	EVENTUALLY(!view(0).high_voltage);
	TAP(&fx.tap, fx.tap.faults.stalled[1] = false);
	await_all_shown();
	finish();
}

Test(modules, a_stop_darkens_them_even_through_an_error)
{
	wire_i2c_modules();
	start_and_settle();
	simulator_fail_transfers(fx.simulator, 0, 1);
	simulator_fail_transfers(fx.simulator, 3, 2);
	finish();
}

Test(modules, safe_off_darkens_those_without_a_reset_line_and_a_start_takes_them_as_they_are)
{
	WIRE({ KEY }, { "ssd1331-96x64", .lacks_reset = true },
	     { "ssd1351-128x128", .lacks_reset = true, .gpio_select = true }, I2C(PAGED, 1));
	for (int round = 0; round < 2; round++) {
		start_and_settle();
		simulator_limit_messages(fx.simulator, 0);
		board_free(TAKE(fx.board));
		simulator_limit_messages(fx.simulator, 4096);
		for (int i = 1; i < 4; i++)
			cr_assert(view(i).lit);
	}
	cr_assert_eq(board_safe_off(&fx.wiring, &fx.tap.link), 0);
	finish();
}

Test(modules, the_slowest_is_given_its_time_to_wake_when_it_returns)
{
	WIRE(I2C("ssd1327-128x128", 0));
	start_and_settle();
	simulator_set_absent(fx.simulator, 0, true);
	submit_noise(0);
	EVENTUALLY(report(0).health == PANEL_OFFLINE);
	simulator_set_absent(fx.simulator, 0, false);
	await_all_right();
	finish();
}

static int count_set_ups(void)
{
	int count = 0;

	for (size_t i = 1; i < event_count(); i++)
		count += event_at(i).level && event_at(i - 1).first_byte == SSD1306_NOP;
	return count;
}

Test(modules, a_set_up_that_follows_a_slip_is_sent_once_more)
{
	WIRE(I2C(MONO, 0));
	start_and_settle();
	forget_events();
	simulator_fail_transfers(fx.simulator, 0, 1);
	submit_noise(0);
	await_all_shown();
	EVENTUALLY(count_set_ups() == 2);
	finish();
}

Test(modules, a_bus_that_times_out_or_is_contested_is_told_apart_from_a_missing_module)
{
	WIRE(I2C(MONO, 0));
	start_and_settle();
	TAP(&fx.tap, fx.tap.faults.i2c_error = ETIMEDOUT);
	TAP(&fx.tap, fx.tap.faults.long_messages_fail[0] = true);
	submit_noise(0);
	EVENTUALLY(strstr(report(0).reason, "timed out; check that SDA and SCL have pull-ups"));
	TAP(&fx.tap, fx.tap.faults.i2c_error = EAGAIN);
	EVENTUALLY(strstr(report(0).reason, "lost arbitration; look for a second master"));
	finish();
}

Test(modules, none_is_sent_a_byte_until_the_vdd_of_the_keys_beside_it_has_settled)
{
	WIRE({ MONO, .reset = 1 }, { KEY, .gpio_select = true });
	switch_vdd(0);
	start();
	for (int round = 0; round < 2; round++) {
		size_t first_message = 0;

		await_all_right();
		while (event_at(first_message).line != NO_LINE)
			first_message++;
		cr_assert_geq(event_at(first_message).time_us,
			      event_at(first_write(fx.supplies[0].vdd, true)).time_us +
				      VDD_SETTLE_US);
		cr_assert_lt(first_write(fx.panels[1].cs, true), first_message);
		board_set_suspended(fx.board, true);
		EVENTUALLY(board_is_suspended(fx.board));
		forget_events();
		board_set_suspended(fx.board, false);
	}
	finish();
}

Test(modules, a_dead_one_does_not_keep_resetting_the_key_on_its_reset_line)
{
	WIRE({ KEY }, { MONO, .bus = 1, .on_i2c = true });
	start_and_settle();
	forget_events();
	simulator_set_absent(fx.simulator, 1, true);
	submit_noise(1);
	EVENTUALLY(count_messages(1) >= I2C_TRIES + 7);
	cr_assert_leq(count_writes(fx.panels[0].reset, false), 1);
	simulator_set_absent(fx.simulator, 1, false);
	await_all_right();
	finish();
}

Test(modules, a_stop_darkens_one_that_is_waiting_for_its_next_try)
{
	WIRE(I2C(MONO, 0));
	start_and_settle();
	simulator_limit_messages(fx.simulator, 0);
	submit_noise(0);
	EVENTUALLY(report(0).health == PANEL_OFFLINE);
	cr_assert(view(0).lit);
	/* The last try must outlast an error too. */
	simulator_fail_transfers(fx.simulator, 0, 2);
	simulator_limit_messages(fx.simulator, 4096);
	finish();
}
