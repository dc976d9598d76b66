/* SPDX-License-Identifier: MIT */
#include "base/clock.h"
#include "sim/replica.h"

#define COLUMNS 96
#define ROWS 64
#define REMAP_65K_COLORS 0x40
/* What Linux pairs with its contrasts. */
#define MODULE_MASTER_CURRENT 0x06
/* Assumed: the documents time a scroll in frames and give no frame rate. */
#define FRAME_US (10 * US_PER_MS)

static int parameter_count(uint8_t code)
{
	switch (code) {
	case 0x2E:
	case 0x2F:
	case 0xA4 ... 0xA7:
	case 0xAC:
	case 0xAE:
	case 0xAF:
	case 0xB9:
	case 0xBC:
	case 0xBD:
	case 0xE3:
		return 0;
	case 0x26:
	case 0x81 ... 0x83:
	case 0x87:
	case 0x8A ... 0x8C:
	case 0xA0 ... 0xA2:
	case 0xA8:
	case 0xAD:
	case 0xB0:
	case 0xB1:
	case 0xB3:
	case 0xBB:
	case 0xBE:
		return 1;
	case 0x15:
	case 0x75:
		return 2;
	case 0x24:
	case 0x25:
		return 4;
	case 0x27:
	case 0xAB:
		return 5;
	case 0x23:
		return 6;
	case 0x21:
		return 7;
	case 0x22:
		return 10;
	default:
		return -1;
	}
}

static void set_up_scroll(struct replica *replica, const uint8_t *values)
{
	static const int frames[] = { 6, 10, 100, 200 };
	struct registers *registers = &replica->registers;

	if (registers->on || registers->motion.running)
		replica_object(replica,
			       "scrolling was set up while the display was on or scrolling");
	if (values[0] == 0)
		replica_object(replica,
			       "a scroll by 0 columns disables scrolling until the next reset");
	if (values[3] && replica->datasheet->glass.height != ROWS)
		replica_object(replica, "a vertical scroll needs a part of 64 rows");
	if (values[0] >= COLUMNS || values[1] >= ROWS || values[1] + values[2] > ROWS ||
	    values[3] >= ROWS || values[4] >= ARRAY_SIZE(frames)) {
		replica_object(replica, "a scroll's parameter is out of range");
		return;
	}
	registers->motion = (struct motion){ .step_us = frames[values[4]] * FRAME_US,
					     .columns = values[0],
					     .first_row = values[1],
					     .row_count = values[2],
					     .rows = values[3] };
}

static void start_scroll(struct replica *replica)
{
	struct motion *motion = &replica->registers.motion;
	struct rect band = { 0, motion->first_row, COLUMNS,
			     MIN(motion->row_count,
				 replica->datasheet->glass.height - motion->first_row) };

	if (!motion->step_us)
		replica_object(replica, "scrolling was started before it was set up");
	if (!replica_has_written(replica, band) ||
	    !replica_has_written(replica, replica->datasheet->glass))
		replica_object(replica, "scrolling would bring unwritten memory into view");
	if (!motion->running)
		motion->since_us = replica->now_us;
	motion->running = true;
}

static void set_remap(struct replica *replica, uint8_t *value)
{
	replica->registers.ssd1331.eight_bit = !(*value & REMAP_65K_COLORS);
	replica->registers.ssd1331.depth_known = true;
	*value |= REMAP_65K_COLORS;
	replica_check_table_row(replica);
}

static void set_current(struct replica *replica, uint8_t value)
{
	if (replica->registers.on && !replica->datasheet->is_module)
		replica_object(replica, "the master current was set while the display was on");
	if (value > 0x0F)
		replica_object(replica, "the master current %02X is out of range", value);
	replica->registers.ssd1331.master_current = value & 0x0F;
}

/* Colour A stands for all three. */
static void check_module_current(struct replica *replica)
{
	const struct registers *registers = &replica->registers;

	if (registers->on && replica->datasheet->is_module)
		replica_check_drive(
			replica, registers->level * (registers->ssd1331.master_current + 1),
			replica->datasheet->full_contrast * (MODULE_MASTER_CURRENT + 1));
}

static void set_fill_mode(struct replica *replica, uint8_t value)
{
	if (value & ~0x11)
		replica_object(replica, "the fill mode %02X sets reserved bits", value);
	replica->registers.ssd1331.fill_known = true;
	replica->registers.ssd1331.fill = value & 0x01;
	replica->registers.ssd1331.invert_copies = value & 0x10;
}

static void run(struct replica *replica)
{
	struct registers *registers = &replica->registers;
	struct command *command = &registers->command;

	registers->sent[command->code] = true;
	switch (command->code) {
	case 0x21 ... 0x25:
		ssd1331_draw(replica);
		break;
	case 0x26:
		set_fill_mode(replica, command->values[0]);
		break;
	case 0x27:
		set_up_scroll(replica, command->values);
		break;
	case 0x2E:
		if (registers->motion.running)
			replica_lose_memory(replica);
		registers->motion.running = false;
		break;
	case 0x2F:
		start_scroll(replica);
		break;
	case 0x81:
		registers->level = command->values[0];
		replica_check_table_row(replica);
		break;
	case 0x87:
		set_current(replica, command->values[0]);
		break;
	case 0x8A ... 0x8C:
		registers->ssd1331.precharges |= 1U << (command->code - 0x8A);
		replica_check_table_row(replica);
		break;
	case 0xA0:
		set_remap(replica, &command->values[0]);
		break;
	case 0xAC:
	case 0xAF:
		registers->dimmed = command->code == 0xAC;
		replica_display_on(replica);
		registers->ssd1331.external_supply |= !registers->dimmed;
		if (!registers->ssd1331.external_supply)
			replica_object(
				replica,
				"AC came before the first AF, which selects the external supply");
		break;
	case 0xBC:
	case 0xBD:
	case 0xE3:
		break;
	default:
		if (!replica_run_solomon_command(replica, COLUMNS - 1))
			replica_check_table_row(replica);
	}
	check_module_current(replica);
}

static void receive_pixel_byte(struct replica *replica, uint8_t byte)
{
	struct registers *registers = &replica->registers;
	uint16_t pixel = registers->ssd1331.high_byte << 8 | byte;

	if (registers->command.open)
		replica_object(replica, "D/C was high for a parameter of command %02X",
			       registers->command.code);
	if (registers->motion.running)
		replica_object(replica, "memory was written while scrolling");
	if (!replica_check_window(replica))
		return;
	if (!registers->ssd1331.depth_known)
		replica_object(replica,
			       "pixels came with no colour depth set since the last reset or "
			       "failed message");
	if (registers->ssd1331.eight_bit) {
		int blue = byte >> 5, green = byte >> 2 & 7, red = byte & 3;

		pixel = (blue << 2 | (blue >> 2) * 3) << 11 | (green << 3 | (green >> 2) * 7) << 5 |
			red << 3 | (red >> 1) * 7;
	} else {
		registers->ssd1331.high_byte = byte;
		registers->ssd1331.half_pixel = !registers->ssd1331.half_pixel;
	}
	if (!registers->ssd1331.half_pixel)
		replica_store(replica, &pixel, 1);
}

static void receive(struct replica *replica, uint8_t byte, bool dc)
{
	struct registers *registers = &replica->registers;

	if (replica->now_us < registers->ssd1331.busy_until_us)
		replica_object(replica, "a byte came before a graphic command had settled");
	if (dc) {
		receive_pixel_byte(replica, byte);
		return;
	}
	if (registers->ssd1331.half_pixel)
		replica_object(replica, "a command came after half a pixel");
	registers->ssd1331.half_pixel = false;
	if (replica_collect(replica, byte, parameter_count))
		run(replica);
}

static void deselect(struct replica *replica)
{
	unsigned *precharges = &replica->registers.ssd1331.precharges;

	if (*precharges != 0 && *precharges != 7)
		replica_object(replica, "commands 8A, 8B and 8C did not share one chip select");
	*precharges = 0;
}

static int brightness(const struct replica *replica)
{
	if (replica->datasheet->is_module)
		return replica_contrast_step(replica, replica->datasheet->full_contrast);
	return replica->registers.ssd1331.master_current;
}

static const struct datasheet datasheets[] = {
	{ "isc15anp4-15k",
	  { 0x10, 0, 64, 48 },
	  "81 19|82 14|83 24|87 0F|A0 70|A1 00|A2 10|A4|A8 2F|AB 00 12 0C 14 12|AD 8E|B0 0B|"
	  "B1 44|B3 A0|B9|BB 12|BE 28" },
	{ "isc15anp4-30k",
	  { 0x10, 0, 64, 48 },
	  "81 15|82 1A|83 17|87 0F|A0 70|A1 00|A2 10|A4|A8 2F|AB 00 12 0C 14 12|AD 8E|B0 0B|"
	  "B1 44|B3 A0|B9|BB 12|BE 3E" },
	{ "isc01p-15k",
	  { 0x16, 0, 52, 36 },
	  "81 0F|82 0E|83 1B|87 0F|A0 70|A1 00|A2 1C|A4|A8 23|AB 00 0B 08 0F 12|AD 8E|B0 0B|"
	  "B1 44|B3 30|B9|BB 12|BE 21" },
	{ "isc01p-30k",
	  { 0x16, 0, 52, 36 },
	  "81 0E|82 13|83 12|87 0F|A0 70|A1 00|A2 1C|A4|A8 23|AB 00 07 0A 09 12|AD 8E|B0 0B|"
	  "B1 44|B3 30|B9|BB 12|BE 3C" },
	{ "isf15acp4",
	  { 0, 0, 96, 64 },
	  "81 1C|82 2E|83 2C|8A 4F|8B 74|8C 88|87 0F|A0 68|A1 00|A2 00|A4|A8 3F|"
	  "AB 00 0E 17 16 12|AD 8E|B0 0B|B1 17|B3 F0|B9|BB 1D|BE 20" },
	{ "ssd1331-96x64",
	  { 0, 0, 96, 64 },
	  "A0 72|A1 00|A2 00|A8 3F|AD 8E",
	  .is_module = true,
	  .red_first = true,
	  .full_contrast = 0x91 },
	{ NULL },
};

const struct replica_type ssd1331_replica = {
	.datasheets = datasheets,
	.max_clock_hz = 6600000,
	.columns = COLUMNS,
	.rows = ROWS,
	.white = 0xFFFF,
	.vcc_decay_us = 100 * US_PER_MS,
	.receive = receive,
	.deselect = deselect,
	.brightness = brightness,
};
