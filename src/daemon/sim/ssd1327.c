/* SPDX-License-Identifier: MIT */
#include "base/clock.h"
#include "sim/replica.h"

#define SIDE 128

static int parameter_count(uint8_t code)
{
	switch (code) {
	case 0x2E:
	case 0x84 ... 0x86:
	case 0xA4 ... 0xA7:
	case 0xAE:
	case 0xAF:
	case 0xB2:
	case 0xB9:
	case 0xBB:
		return 0;
	case 0x81:
	case 0xA0 ... 0xA2:
	case 0xA8:
	case 0xAB:
	case 0xB1:
	case 0xB3:
	case 0xB5:
	case 0xB6:
	case 0xBC:
	case 0xBE:
	case 0xD5:
	case 0xFD:
		return 1;
	case 0x15:
	case 0x75:
		return 2;
	case 0xB8:
		return 15;
	default:
		return -1;
	}
}

static void run(struct replica *replica)
{
	const struct command *command = &replica->registers.command;

	replica->registers.sent[command->code] = true;
	if (command->code == 0xA0)
		replica->registers.ssd1327.left_is_high =
			(command->values[0] ^ command->values[0] >> 1) & 1;
	if (command->code == 0x81)
		replica->registers.level = command->values[0];
	else if (command->code == 0xAF)
		replica_display_on(replica);
	else if (!replica_run_solomon_command(replica, SIDE / 2 - 1))
		replica_check_table_row(replica);
}

static void receive(struct replica *replica, uint8_t byte, bool dc)
{
	uint16_t low = byte & 0x0F, high = byte >> 4;
	bool left_is_high = replica->registers.ssd1327.left_is_high;

	if (!dc && replica_collect(replica, byte, parameter_count))
		run(replica);
	else if (dc && replica_check_window(replica))
		replica_store(
			replica,
			(const uint16_t[]){ left_is_high ? high : low, left_is_high ? low : high },
			2);
}

static int brightness(const struct replica *replica)
{
	return replica_contrast_step(replica, 0x7F);
}

static const struct datasheet datasheets[] = {
	{ "ssd1327-128x128", { 0, 0, SIDE, SIDE }, "A0 53|A1 00|A2 00|A8 7F", .is_module = true },
	{ NULL },
};

const struct replica_type ssd1327_replica = {
	.datasheets = datasheets,
	.max_clock_hz = 6250000,
	.wake_us = 300 * US_PER_MS,
	.columns = SIDE,
	.rows = SIDE,
	.white = 15,
	.commands_span_selects = true,
	.receive = receive,
	.brightness = brightness,
};
