/* SPDX-License-Identifier: MIT */
/* The SSD1306, and the SH1106, which lacks its window and has four more columns. */

#include "sim/replica.h"

#define PAGES 8

static int sh1106_parameter_count(uint8_t code)
{
	switch (code) {
	case 0x00 ... 0x1F:
	case 0x30 ... 0x33:
	case 0x40 ... 0x7F:
	case 0xA0 ... 0xA1:
	case 0xA4 ... 0xA7:
	case 0xAE ... 0xB7:
	case 0xC0:
	case 0xC8:
	case 0xE3:
		return 0;
	case 0x81:
	case 0xA8:
	case 0xAD:
	case 0xD3:
	case 0xD5:
	case 0xD9 ... 0xDB:
		return 1;
	default:
		return -1;
	}
}

static int ssd1306_parameter_count(uint8_t code)
{
	switch (code) {
	case 0x30 ... 0x33:
	case 0xAD:
		return -1;
	case 0x2E:
		return 0;
	case 0x20:
	case 0x8D:
		return 1;
	case 0x21:
	case 0x22:
		return 2;
	default:
		return sh1106_parameter_count(code);
	}
}

static void move_cursor(struct axis *axis, int keep, int bits)
{
	*axis = (struct axis){ true, .cursor = (axis->cursor & keep) | bits };
}

static void run(struct replica *replica)
{
	struct registers *registers = &replica->registers;
	uint8_t code = registers->command.code, value = registers->command.values[0];

	registers->sent[code] = true;
	switch (code) {
	case 0x00 ... 0x0F:
		move_cursor(&registers->x, 0xF0, code);
		break;
	case 0x10 ... 0x1F:
		move_cursor(&registers->x, 0x0F, (code & 0x0F) << 4);
		break;
	case 0x20:
		registers->ssd1306.has_window = value == 0;
		break;
	case 0x21:
		replica_set_axis(replica, &registers->x, replica->type->columns - 1);
		break;
	case 0x22:
		replica_set_axis(replica, &registers->y, PAGES - 1);
		break;
	case 0x40 ... 0x7F:
		registers->origin_y = code & 0x3F;
		break;
	case 0x81:
		registers->level = value;
		break;
	case 0xA0:
	case 0xC0:
		replica_object(replica, "command %02X mirrors the picture", code);
		break;
	case 0xA5:
	case 0xA7:
		replica_object(replica, "the mode of command %02X is not simulated", code);
		break;
	case 0xAE:
		registers->on = false;
		break;
	case 0xAF:
		replica_display_on(replica);
		break;
	case 0xB0 ... 0xB7:
		move_cursor(&registers->y, 0, code & 0x07);
		break;
	default:
		replica_check_table_row(replica);
	}
}

static void store(struct replica *replica, uint8_t byte)
{
	struct axis *x = &replica->registers.x, *y = &replica->registers.y;

	for (int bit = 0; bit < 8 && x->cursor < replica->type->columns; bit++) {
		replica->memory[8 * y->cursor + bit][x->cursor] = byte >> bit & 1;
		replica->written[8 * y->cursor + bit][x->cursor] = true;
	}
	if (!replica->registers.ssd1306.has_window)
		x->cursor++;
	else
		replica_advance(replica);
}

static void receive(struct replica *replica, uint8_t byte, bool dc)
{
	if (!dc) {
		if (replica_collect(replica, byte,
				    replica->type == &sh1106_replica ? sh1106_parameter_count
								     : ssd1306_parameter_count))
			run(replica);
	} else if (replica_check_window(replica)) {
		store(replica, byte);
	}
}

static int brightness(const struct replica *replica)
{
	return replica_contrast_step(replica, replica->datasheet->full_contrast);
}

static const struct datasheet ssd1306_datasheets[] = {
	{ "ssd1306-128x64",
	  { 0, 0, 128, 64 },
	  "8D 14|A1|A8 3F|C8|D3 00|DA 12",
	  true,
	  .full_contrast = 0xCF },
	{ "ssd1306-128x32",
	  { 0, 0, 128, 32 },
	  "8D 14|A1|A8 1F|C8|D3 00|DA 02",
	  true,
	  .full_contrast = 0x8F },
	{ NULL },
};

static const struct datasheet sh1106_datasheets[] = {
	{ "sh1106-128x64",
	  { 2, 0, 128, 64 },
	  "A1|A8 3F|C8|D3 00|DA 12",
	  true,
	  .full_contrast = 0x80 },
	{ NULL },
};

#define PAGED                                                                             \
	.rows = 8 * PAGES, .white = 1, .commands_span_selects = true, .receive = receive, \
	.brightness = brightness

const struct replica_type ssd1306_replica = { ssd1306_datasheets, 10000000, .columns = 128, PAGED };
const struct replica_type sh1106_replica = { sh1106_datasheets, 4000000, .columns = 132, PAGED };
