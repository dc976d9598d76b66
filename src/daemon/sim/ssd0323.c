/* SPDX-License-Identifier: MIT */
#include "base/clock.h"
#include "sim/replica.h"

#define COLUMNS 128
#define NOP 0xE3
#define CONTRAST_RATED 0x33
#define CONTRAST_MAX 0x7F

static int parameter_count(uint8_t code)
{
	switch (code) {
	case 0x84 ... 0x86:
	case 0xA4 ... 0xA7:
	case 0xAE:
	case 0xAF:
	case NOP:
		return 0;
	case 0x81:
	case 0xA0 ... 0xA2:
	case 0xA8:
	case 0xAD:
	case 0xB1 ... 0xB3:
	case 0xBC:
	case 0xBE:
	case 0xBF:
		return 1;
	case 0x15:
	case 0x75:
		return 2;
	case 0xB8:
		return 8;
	default:
		return -1;
	}
}

static int full_contrast(const struct replica *replica)
{
	return CLAMP(replica->panel->max_contrast, CONTRAST_RATED, CONTRAST_MAX);
}

static void run(struct replica *replica)
{
	struct registers *registers = &replica->registers;
	const struct command *command = &registers->command;

	registers->sent[command->code] = true;
	switch (command->code) {
	case 0x81:
		registers->level = command->values[0];
		if (registers->level > full_contrast(replica))
			replica_object(replica,
				       "the contrast %02X is above the panel's limit of %02X",
				       registers->level, full_contrast(replica));
		break;
	case 0xAF:
		replica_display_on(replica);
		break;
	case NOP:
		registers->ssd0323.nop_due = false;
		break;
	default:
		if (!replica_run_solomon_command(replica, COLUMNS / 2 - 1))
			replica_check_table_row(replica);
	}
}

static void receive(struct replica *replica, uint8_t byte, bool dc)
{
	struct registers *registers = &replica->registers;

	registers->ssd0323.nop_due = true;
	if (!dc) {
		if (replica_collect(replica, byte, parameter_count))
			run(replica);
	} else if (registers->command.open) {
		replica_object(replica, "D/C was high for a parameter of command %02X",
			       registers->command.code);
	} else if (replica_check_window(replica)) {
		replica_store(replica, (const uint16_t[]){ byte >> 4, byte & 0x0F }, 2);
	}
}

static void deselect(struct replica *replica)
{
	if (replica->registers.ssd0323.nop_due)
		replica_object(replica, "chip select was released without a NOP before it");
	replica->registers.ssd0323.nop_due = false;
}

static int brightness(const struct replica *replica)
{
	return replica_contrast_step(replica, full_contrast(replica));
}

static const struct datasheet datasheets[] = {
	{ "os128064pk16",
	  { 0, 0, 128, 64 },
	  "AE|81 33|86|A0 52|A1 00|A2 40|A4|A8 3F|B1 22|B2 46|B3 F1|BF 0D|BE 02|BC 10|"
	  "B8 01 11 22 32 43 54 65 76|AD 02" },
	{ NULL },
};

const struct replica_type ssd0323_replica = {
	.datasheets = datasheets,
	.max_clock_hz = 4000000,
	.columns = COLUMNS,
	.rows = 80,
	.white = 15,
	.vcc_decay_us = 100 * US_PER_MS,
	.receive = receive,
	.deselect = deselect,
	.brightness = brightness,
};
