/* SPDX-License-Identifier: MIT */
#include "script.h"

Test(power, the_drivers_tables_light_every_part_and_the_makers_order_turns_it_off)
{
	for (size_t i = 0; !parts[i].is_module; i++) {
		desk_start_lit(parts[i].model);
		cr_assert(view().lit && view().high_voltage);
		cr_assert_eq(view().brightness, 15);
		cr_assert_eq(glass_pixel(parts[i].geometry.width - 1, parts[i].geometry.height - 1),
			     0);
		accepts(parts[i].controller == CONTROLLER_ROCKER
				? "c:02, d:00 reset- vcc- +1000000 dc- vdd-"
				: "c:AEE3 vcc- +100000 dc- vdd-");
		cr_assert(!view().lit && !view().high_voltage);
	}
}

Test(power, reset_and_then_vcc_off_is_safe_from_any_state)
{
	for (size_t i = 0; !parts[i].is_module; i++) {
		desk_start_lit(parts[i].model);
		accepts("reset- vcc- +1000000 dc- vdd-");
	}
}

Test(power, vcc_may_not_outlast_vdd_at_either_end)
{
	desk_start(KEY);
	objects("vcc+", "before VDD");
	desk_start(KEY);
	objects("power vdd-", "while VCC was on");
}

Test(power, vcc_waits_for_a_whole_reset_pulse)
{
	desk_start(KEY);
	objects("vdd+ vcc+", "end of a reset pulse");
	desk_start(KEY);
	objects("vdd+ reset- +3 vcc+", "end of a reset pulse");
	desk_start(KEY);
	objects("reset- +3 reset+ vdd+ +3 vcc+", "end of a reset pulse");
	desk_start(KEY);
	objects("vdd+ reset- +2 reset+", "too short");
	desk_start(KEY);
	objects("vdd+ reset- +3 reset+ +2 vcc+", "too soon");
}

Test(power, set_up_and_light_wait_for_a_steady_vcc)
{
	desk_start(KEY);
	objects("vdd+ reset- +3 reset+ +3 vcc+ +499 table", "set-up command 81 came before VCC");
	desk_start(KEY);
	objects("power table black vcc- c:AF", "turned on before VCC");
}

Test(power, vcc_may_not_leave_a_lit_display)
{
	desk_start_lit(KEY);
	objects("vcc-", "while the display was on");
}

Test(power, vdd_waits_for_vcc_to_decay)
{
	desk_start_dark(KEY);
	objects("vcc- +99999 vdd-", "decayed");
	desk_start_dark(GREY);
	objects("vcc- +99999 vdd-", "decayed");
	desk_start_dark(ROCKER);
	objects("reset- vcc- +999999 vdd-", "decayed");
}

Test(power, a_rocker_is_in_reset_whenever_a_supply_changes)
{
	desk_start(ROCKER);
	objects("vdd+", "VDD came on while reset was high");
	desk_start(ROCKER);
	objects("power vcc-", "VCC went off while reset was high");
	desk_start(ROCKER);
	objects("reset- vdd+ +3 reset+", "VCC had been on");
	desk_start(ROCKER);
	objects("reset- vdd+ vcc+ +1002 reset+", "VCC had been on");
}

Test(power, a_rocker_out_of_reset_may_not_be_given_vcc)
{
	unsigned count;

	/* Reset cannot be high at this point without an earlier objection. */
	desk_start(ROCKER);
	play("vdd+");
	count = simulator_objections(desk.simulator, NULL);
	play("vcc+");
	cr_assert_gt(simulator_objections(desk.simulator, NULL), count);
}

Test(power, a_part_without_power_may_not_be_sent_anything)
{
	desk_start(KEY);
	objects("c:AE", "VDD was off");
}

Test(power, a_reset_undoes_the_table_and_the_picture)
{
	desk_start_lit(KEY);
	objects("reset- +3 reset+ c:A070 black c:AF", "without set-up command 81");
	desk_start_lit(KEY);
	objects("reset- +3 reset+ table c:AF", "unwritten memory");
}

Test(power, a_part_in_reset_hears_nothing)
{
	desk_start_dark(KEY);
	objects("reset- table +3 reset+ c:AF", "without set-up command");
}

Test(power, memory_is_random_at_power_up)
{
	desk_start(KEY);
	objects("power table c:AF", "unwritten memory");
	cr_assert_neq(glass_pixel(0, 0), glass_pixel(1, 0));
}

Test(power, no_input_may_be_high_while_vdd_is_off)
{
	desk_start(KEY);
	objects("vdd+ vdd-", "D/C or chip select was high");
	desk_wire(KEY, CS, SIMULATOR_STEPPED);
	objects("dc- cs- other- vdd+ vdd- cs+", "went high while VDD was off");
}
