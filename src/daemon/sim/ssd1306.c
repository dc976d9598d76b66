/* SPDX-License-Identifier: MIT */
/* The SSD1306 and its relatives. Sino Wealth's, the SH1106 and SH1107, lack the window. */

#include "base/clock.h"
#include "sim/replica.h"

#define SH1107_CONVERTER_US (100 * US_PER_MS)

static int shared_parameter_count(uint8_t code)
{
	switch (code) {
	case 0x00 ... 0x1F:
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
	case 0xD3:
	case 0xD5:
	case 0xD9 ... 0xDB:
		return 1;
	default:
		return -1;
	}
}

static int sh1106_parameter_count(uint8_t code)
{
	if (code >= 0x30 && code <= 0x33)
		return 0;
	return code == 0xAD ? 1 : shared_parameter_count(code);
}

static int sh1107_parameter_count(uint8_t code)
{
	switch (code) {
	case 0x40 ... 0x7F:
	case 0xDA:
		return -1;
	case 0x20:
	case 0xB8 ... 0xBF:
		return 0;
	case 0xAD:
	case 0xDC:
		return 1;
	default:
		return shared_parameter_count(code);
	}
}

static int solomon_parameter_count(uint8_t code)
{
	switch (code) {
	case 0x2E:
		return 0;
	case 0x20:
		return 1;
	case 0x21:
	case 0x22:
		return 2;
	default:
		return shared_parameter_count(code);
	}
}

static int ssd1305_parameter_count(uint8_t code)
{
	if (code == 0x91)
		return 4;
	return code == 0xAD || code == 0xD8 ? 1 : solomon_parameter_count(code);
}

static int ssd1306_parameter_count(uint8_t code)
{
	return code == 0x8D || code == 0xAD ? 1 : solomon_parameter_count(code);
}

static int ssd1309_parameter_count(uint8_t code)
{
	return code == 0xFD ? 1 : solomon_parameter_count(code);
}

static bool has_pump(const struct replica *replica)
{
	return replica->type == &ssd1306_replica || replica->type == &ssd1315_replica;
}

static bool is_sino_wealths(const struct replica *replica)
{
	return replica->type == &sh1106_replica || replica->type == &sh1107_replica;
}

static void move_cursor(struct axis *axis, int keep, int bits)
{
	*axis = (struct axis){ true, .cursor = (axis->cursor & keep) | bits };
}

static void set_contrast(struct replica *replica, uint8_t value)
{
	replica->registers.level = value;
	if (value == 0 && replica->type == &ssd1315_replica)
		replica_object(replica, "a contrast of 0 is not valid");
	replica_check_drive(replica, value, replica->datasheet->full_contrast);
}

static void set_converter(struct replica *replica)
{
	if (replica->registers.on && is_sino_wealths(replica))
		replica_object(replica, "the converter was set while the display was on");
	if (replica->type == &sh1107_replica)
		replica->registers.ssd1306.converter_steady_us =
			replica->now_us + SH1107_CONVERTER_US;
}

static void turn_on(struct replica *replica)
{
	struct registers *registers = &replica->registers;

	registers->unpowered = has_pump(replica) && !registers->ssd1306.pumping;
	if (registers->unpowered)
		replica_object(replica, "the display was turned on without its charge pump");
	if (replica->now_us < registers->ssd1306.converter_steady_us)
		replica_object(replica,
			       "the display was turned on before its converter was steady");
	replica_display_on(replica);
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
		registers->ssd1306.has_window = value == 0 && !is_sino_wealths(replica);
		break;
	case 0x21:
		replica_set_axis(replica, &registers->x, replica->type->columns - 1);
		break;
	case 0x22:
		replica_set_axis(replica, &registers->y, replica->type->rows / 8 - 1);
		break;
	case 0x40 ... 0x7F:
		registers->origin_y = code & 0x3F;
		break;
	case 0x81:
		set_contrast(replica, value);
		break;
	case 0x8D:
		registers->ssd1306.pumping = value & 0x04;
		replica_check_table_row(replica);
		break;
	case 0xA0 ... 0xA1:
	case 0xC0:
	case 0xC8:
		if (!replica->table[code].listed)
			replica_object(replica, "command %02X mirrors the picture", code);
		break;
	case 0xA5:
	case 0xA7:
		replica_object(replica, "the mode of command %02X is not simulated", code);
		break;
	case 0xAD:
		set_converter(replica);
		replica_check_table_row(replica);
		break;
	case 0xAE:
		registers->on = false;
		break;
	case 0xAF:
		turn_on(replica);
		break;
	case 0xB0 ... 0xBF:
		move_cursor(&registers->y, 0, code & 0x0F);
		break;
	case 0xD9:
		if (!(value & 0x0F) || !(value & 0xF0))
			replica_object(replica, "the pre-charge %02X has a phase of 0", value);
		registers->ssd1306.long_precharge = value >> 4 > 2;
		break;
	case 0xDB:
		registers->ssd1306.high_vcomh = value > 0x20;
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
		if (replica_collect(replica, byte, replica->type->parameter_count))
			run(replica);
	} else if (replica_check_window(replica) || !replica->registers.ssd1306.has_window) {
		/* A reset leaves the cursor on the first page. */
		store(replica, byte);
	}
}

/* Reports agree that the contrast alone dims little while pre-charge and VCOMH are above their
 * reset values. None says how little: to a half is assumed. */
static int brightness(const struct replica *replica)
{
	const struct registers *registers = &replica->registers;
	int step = replica_contrast_step(replica, replica->datasheet->full_contrast);

	if (has_pump(replica) && registers->ssd1306.long_precharge && registers->ssd1306.high_vcomh)
		return MAX(step, 7);
	return step;
}

#define MODULE(name, left, width, height, contrast, commands)                              \
	{                                                                                  \
		.model = (name), .glass = { left, 0, width, height }, .table = (commands), \
		.is_module = true, .full_contrast = (contrast)                             \
	}

static const struct datasheet ssd1305_datasheets[] = {
	MODULE("ssd1305-128x32", 4, 128, 32, 0xFF, "A1|A8 1F|AD 8E|C8|D3 00|DA 12"),
	{ NULL },
};

static const struct datasheet ssd1306_datasheets[] = {
	MODULE("ssd1306-128x64", 0, 128, 64, 0xCF, "8D 14|A1|A8 3F|C8|D3 00|DA 12"),
	MODULE("ssd1306-128x32", 0, 128, 32, 0x8F, "8D 14|A1|A8 1F|C8|D3 00|DA 02"),
	MODULE("ssd1306-72x40", 28, 72, 40, 0xAF, "8D 14|A1|A8 27|AD 30|C8|D3 00|DA 12"),
	MODULE("ssd1306-64x48", 32, 64, 48, 0xCF, "8D 14|A1|A8 2F|C8|D3 00|DA 12"),
	MODULE("ssd1306-64x32", 32, 64, 32, 0xCF, "8D 14|A1|A8 1F|C8|D3 00|DA 12"),
	MODULE("ssd1306-96x16", 0, 96, 16, 0xAF, "8D 14|A1|A8 0F|C8|D3 00|DA 02"),
	{ NULL },
};

static const struct datasheet ssd1309_datasheets[] = {
	MODULE("ssd1309-128x64", 0, 128, 64, 0x6F, "A1|A8 3F|C8|D3 00|DA 12"),
	{ NULL },
};

static const struct datasheet ssd1315_datasheets[] = {
	MODULE("ssd1315-128x64", 0, 128, 64, 0x7F, "8D 14|A1|A8 3F|C8|D3 00|DA 12"),
	{ NULL },
};

static const struct datasheet sh1106_datasheets[] = {
	MODULE("sh1106-128x64", 2, 128, 64, 0x80, "A1|A8 3F|C8|D3 00|DA 12"),
	{ NULL },
};

static const struct datasheet sh1107_datasheets[] = {
	MODULE("sh1107-128x128", 0, 128, 128, 0x4F, "20|A0|A8 7F|C0|D3 00|DC 00"),
	MODULE("sh1107-64x128", 0, 64, 128, 0x4F, "20|A0|A8 3F|C0|D3 60|DC 00"),
	{ NULL },
};

#define PAGED(sheets, counter, hz, width, height)                                                \
	{                                                                                        \
		.datasheets = (sheets), .parameter_count = (counter), .max_clock_hz = (hz),      \
		.columns = (width), .rows = (height), .white = 1, .commands_span_selects = true, \
		.receive = receive, .brightness = brightness                                     \
	}

const struct replica_type ssd1305_replica =
	PAGED(ssd1305_datasheets, ssd1305_parameter_count, 4000000, 132, 64);
const struct replica_type ssd1306_replica =
	PAGED(ssd1306_datasheets, ssd1306_parameter_count, 10000000, 128, 64);
const struct replica_type ssd1309_replica =
	PAGED(ssd1309_datasheets, ssd1309_parameter_count, 10000000, 128, 64);
const struct replica_type ssd1315_replica =
	PAGED(ssd1315_datasheets, ssd1306_parameter_count, 10000000, 128, 64);
const struct replica_type sh1106_replica =
	PAGED(sh1106_datasheets, sh1106_parameter_count, 4000000, 132, 64);
const struct replica_type sh1107_replica =
	PAGED(sh1107_datasheets, sh1107_parameter_count, 4000000, 128, 128);
