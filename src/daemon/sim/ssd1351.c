/* SPDX-License-Identifier: MIT */
/* The SSD1351, and the SSD1322, whose two bytes at an address are four greys. */

#include "base/clock.h"
#include "sim/replica.h"

#define SIDE 128
#define REMAP_EXCHANGE_COLORS 0x04

static int ssd1351_parameter_count(uint8_t code)
{
	switch (code) {
	case 0x5C:
	case 0x9E:
	case 0xA4 ... 0xA7:
	case 0xAE:
	case 0xAF:
	case 0xB9:
		return 0;
	case 0xA0 ... 0xA2:
	case 0xAB:
	case 0xB1:
	case 0xB3:
	case 0xB5:
	case 0xB6:
	case 0xBB:
	case 0xBE:
	case 0xC7:
	case 0xCA:
	case 0xFD:
		return 1;
	case 0x15:
	case 0x75:
		return 2;
	case 0xB2:
	case 0xB4:
	case 0xC1:
		return 3;
	case 0xB8:
		return 63;
	default:
		return -1;
	}
}

static int ssd1322_parameter_count(uint8_t code)
{
	switch (code) {
	case 0x9E:
	case 0xB2:
		return -1;
	case 0xA9:
		return 0;
	case 0xC1:
		return 1;
	case 0xA0:
	case 0xB4:
	case 0xD1:
		return 2;
	case 0xB8:
		return 15;
	default:
		return ssd1351_parameter_count(code);
	}
}

static int pixels_per_address(const struct replica *replica)
{
	return replica->type == &ssd1322_replica ? 4 : 1;
}

static void run(struct replica *replica)
{
	struct registers *registers = &replica->registers;
	uint8_t code = registers->command.code;

	registers->sent[code] = true;
	registers->ssd1351.writing = code == 0x5C;
	/* Without the exchange, the makers' modules show the top bits as blue. */
	if (code == 0xA0 && replica->type == &ssd1351_replica)
		registers->swapped = registers->command.values[0] & REMAP_EXCHANGE_COLORS;
	if (code == 0xB1 && !(registers->command.values[0] & 0x0F))
		replica_object(replica, "the first phase may not be 0");
	if (code >= 0xA4 && code <= 0xA7) {
		/* Not in the order of the other controllers. */
		registers->forced = code <= 0xA5;
		registers->inverse = code & 1;
	} else if (code == 0xC7) {
		registers->level = registers->command.values[0] & 0x0F;
	} else if (code == 0xAF) {
		replica_display_on(replica);
	} else if (!replica_run_solomon_command(
			   replica, replica->type->columns / pixels_per_address(replica) - 1)) {
		replica_check_table_row(replica);
	}
}

static void receive_pixel_byte(struct replica *replica, uint8_t byte)
{
	struct registers *registers = &replica->registers;
	uint16_t word = registers->ssd1351.high_byte << 8 | byte;
	const uint16_t greys[] = { word >> 12, word >> 8 & 0x0F, word >> 4 & 0x0F, word & 0x0F };
	int count = pixels_per_address(replica);

	registers->ssd1351.high_byte = byte;
	registers->ssd1351.half_pixel = !registers->ssd1351.half_pixel;
	if (!registers->ssd1351.half_pixel && replica_check_window(replica))
		replica_store(replica, count == 1 ? &word : greys, count);
}

static void receive(struct replica *replica, uint8_t byte, bool dc)
{
	struct registers *registers = &replica->registers;

	if (dc && registers->ssd1351.writing) {
		receive_pixel_byte(replica, byte);
		return;
	}
	registers->ssd1351.writing = registers->ssd1351.half_pixel = false;
	if (dc != registers->command.open)
		replica_object(replica,
			       "D/C must be low for a command and high for its parameters");
	else if (replica_collect(replica, byte, replica->type->parameter_count))
		run(replica);
}

static int brightness(const struct replica *replica)
{
	return replica->registers.level;
}

static const struct datasheet ssd1351_datasheets[] = {
	{ "ssd1351-128x128", { 0, 0, SIDE, SIDE }, "A0 74|A1 00|A2 00|CA 7F", .is_module = true },
	/* That start line brings the first 96 rows of memory behind the glass. */
	{ "ssd1351-128x96", { 0, 0, SIDE, 96 }, "A0 74|A1 60|A2 00|CA 7F", .is_module = true },
	{ NULL },
};

static const struct datasheet ssd1322_datasheets[] = {
	{ "ssd1322-256x64",
	  { 4 * 0x1C, 0, 256, 64 },
	  "A0 14 11|A1 00|A2 00|CA 3F",
	  .is_module = true },
	{ NULL },
};

const struct replica_type ssd1351_replica = {
	.datasheets = ssd1351_datasheets,
	.max_clock_hz = 20000000,
	.columns = SIDE,
	.rows = SIDE,
	.white = 0xFFFF,
	.commands_span_selects = true,
	.parameter_count = ssd1351_parameter_count,
	.receive = receive,
	.brightness = brightness,
};

const struct replica_type ssd1322_replica = {
	.datasheets = ssd1322_datasheets,
	.max_clock_hz = 10000000,
	.wake_us = 300 * US_PER_MS,
	.columns = 480,
	.rows = SIDE,
	.white = 15,
	.commands_span_selects = true,
	.parameter_count = ssd1322_parameter_count,
	.receive = receive,
	.brightness = brightness,
};
