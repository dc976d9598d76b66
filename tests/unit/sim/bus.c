/* SPDX-License-Identifier: MIT */
#include "script.h"

#include <poll.h>
#include <pthread.h>

#include "base/clock.h"

static int write_nop(int panel)
{
	return desk.link->ops->spi_write(desk.link, panel, &(uint8_t){ 0xE3 }, 1, false);
}

Test(bus, every_part_objects_to_a_faster_clock)
{
	for (size_t i = 0; i < part_count; i++) {
		desk_start(parts[i].model);
		desk.panels[0].clock_hz++;
		objects("power c:AE", "clock");
	}
}

Test(bus, only_modes_0_and_3_serve)
{
	desk_start(KEY);
	desk.panels[0].spi_mode = 3;
	objects("power c:E3", "adds a bit");
	desk_start(KEY);
	desk.panels[0].spi_mode = 3;
	accepts("vdd+ reset- c:00 power c:E3");
	desk.panels[0].spi_mode = 1;
	objects("c:E3", "wrong edge");
}

Test(bus, a_gpio_select_spans_messages)
{
	desk_wire(KEY, CS, SIMULATOR_STEPPED);
	accepts("power cs- c:15 c:1011 cs+");
	objects("cs- c:15 cs+", "released inside");
}

Test(bus, no_two_parts_are_selected_for_one_message)
{
	desk_wire(KEY, CS, SIMULATOR_STEPPED);
	objects("power cs- other- c:E3", "second was selected at the same time");
}

Test(bus, a_part_that_is_not_selected_hears_nothing)
{
	desk_wire(KEY, CS, SIMULATOR_STEPPED);
	accepts("power c:AF");
	cr_assert_not(view().lit);
}

Test(bus, a_held_select_ends_when_the_bus_serves_another_device)
{
	desk_start_lit(KEY);
	accepts("c:15,");
	cr_assert_eq(write_nop(1), 0);
	cr_assert_eq(simulator_objections(desk.simulator, NULL), 1);
}

static void *send_slowly(void *unused UNUSED)
{
	while (simulator_objections(desk.simulator, NULL) == 0)
		desk.link->ops->spi_write(desk.link, 0, &(uint8_t){ 0 }, 1, false);
	return NULL;
}

Test(bus, dc_may_not_change_under_a_message, .timeout = 60)
{
	struct error first;
	pthread_t sender;

	/* In reset the part ignores the bytes, whichever level they come with. */
	desk_wire(KEY, NO_LINE, SIMULATOR_WIRE_SPEED);
	desk.panels[0].clock_hz = 1000;
	play("reset- vdd+");
	pthread_create(&sender, NULL, send_slowly, NULL);
	while (simulator_objections(desk.simulator, &first) == 0) {
		play("dc- dc+");
		clock_sleep_until(clock_now_us() + US_PER_MS);
	}
	pthread_join(sender, NULL);
	cr_assert(strstr(first.message, "middle of a message"));
}

Test(bus, a_real_wait_counts_at_any_pace)
{
	for (enum simulator_pace pace = 0; pace <= SIMULATOR_INSTANT; pace++) {
		desk_wire(WIDE_KEY, NO_LINE, pace);
		accepts("power table black c:AF c:2500005F3F");
		clock_sleep_until(clock_now_us() + 3 * US_PER_MS);
		accepts("c:E3");
	}
}

Test(bus, a_message_cut_short_is_not_the_hosts_fault)
{
	for (int failures = 1; failures <= 3; failures++) {
		desk_start_lit(GREY);
		simulator_fail_transfers(desk.simulator, 0, failures);
		for (int i = 0; i < failures; i++)
			accepts("c:150001750001E3E3");
		accepts("black");
	}
}

Test(bus, a_failure_leaves_nothing_to_rely_on)
{
	static const char *const cases[][3] = {
		{ KEY, "c:E3 d:0000", "no window" },
		{ KEY, "c:E3 black", "no colour depth" },
		{ KEY, "c:E3 c:23200021011000", "no fill mode" },
		{ ROCKER, "c:DB, c:34, d:00 c:35, d:0B black", "no window" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		desk_start_lit(cases[i][0]);
		simulator_fail_transfers(desk.simulator, 0, 1);
		objects(cases[i][1], cases[i][2]);
	}
}

Test(bus, a_failure_excuses_only_its_own_chip_select)
{
	desk_start_lit(KEY);
	simulator_fail_transfers(desk.simulator, 0, 1);
	cr_assert_eq(write_nop(0), -EIO);
	objects("c:15", "released inside");
}

Test(bus, an_absent_device_neither_opens_nor_transfers)
{
	size_t message_max;

	desk_start_lit(KEY);
	simulator_set_absent(desk.simulator, 0, true);
	cr_assert_lt(write_nop(0), 0);
	cr_assert_lt(desk.link->ops->device_open(desk.link, 0, &message_max, NULL), 0);
	cr_assert(view().lit);
	simulator_set_absent(desk.simulator, 0, false);
	cr_assert_eq(write_nop(0), 0);
}

Test(bus, a_message_over_the_limit_sends_nothing)
{
	desk_start_lit(KEY);
	simulator_limit_messages(desk.simulator, 1);
	cr_assert_eq(
		desk.link->ops->spi_write(desk.link, 0, (const uint8_t[]){ 0xAE, 0xAE }, 2, false),
		-EMSGSIZE);
	cr_assert(view().lit);
}

Test(bus, bus_time_counts_bits_messages_and_gpio_writes)
{
	uint64_t before_ns;

	desk_start_lit(GREY);
	before_ns = simulator_bus_ns(desk.simulator);
	accepts("c:E3*10");
	cr_assert_eq(simulator_bus_ns(desk.simulator) - before_ns, 80 * 250 + 20000 + 2000);
}

Test(bus, a_line_has_one_holder)
{
	desk_start(KEY);
	cr_assert_eq(desk.link->ops->output_open(desk.link, DC, true, NULL), -EBUSY);
	desk.link->ops->line_close(desk.link, DC);
	cr_assert_eq(desk.link->ops->output_set(desk.link, DC, true), -EBADF);
}

Test(bus, a_contact_is_readable_until_its_edges_are_read)
{
	const struct wiring_contact contact = { CONTACT_ON_LINE, CONTACT };
	struct pollfd readable = { .events = POLLIN };
	struct link_edge edge;

	desk_start(KEY);
	readable.fd = desk.link->ops->input_open(desk.link, CONTACT, NULL);
	cr_assert_eq(desk.link->ops->input_get(desk.link, CONTACT), 1);
	simulator_set_contact(desk.simulator, &contact, true);
	simulator_set_contact(desk.simulator, &contact, true);
	simulator_set_contact(desk.simulator, &contact, false);
	for (int level = 0; level < 2; level++) {
		cr_assert_eq(poll(&readable, 1, 0), 1);
		cr_assert_eq(desk.link->ops->input_read_edge(desk.link, CONTACT, &edge), 1);
		cr_assert_eq(edge.level, level);
	}
	cr_assert_eq(poll(&readable, 1, 0), 0);
	cr_assert_eq(desk.link->ops->input_read_edge(desk.link, CONTACT, &edge), 0);
}
