/* SPDX-License-Identifier: MIT */
#include "base/clock.h"
#include "sim/replica.h"

#define COLUMNS 128
#define ROWS 64
/* From the end of the table, or a start of the oscillator, to display-on. */
#define WARM_UP_US 1100

#define WRITE_IMAGE 0x08

static int parameter_count(uint8_t code)
{
	if (code == 0x01 || code == WRITE_IMAGE)
		return 0;
	return code == 0x30 || code == 0x32 ? 2 : 1;
}

static void begin_image(struct replica *replica)
{
	struct registers *registers = &replica->registers;
	struct axis *x = &registers->x, *y = &registers->y;

	if (!replica_check_window(replica))
		return;
	x->cursor = x->first;
	y->cursor = y->first;
	registers->rocker.bytes_due = (x->last - x->first + 1) * (y->last - y->first + 1);
}

static void set_display(struct replica *replica, bool on)
{
	struct registers *registers = &replica->registers;

	if (on && !registers->on) {
		replica_display_on(replica);
		if (!registers->rocker.oscillating)
			replica_object(replica, "the display was turned on in standby");
		if (replica->now_us < registers->rocker.ready_us)
			replica_object(replica,
				       "the display was turned on less than 1.1 ms after set-up");
	}
	registers->on = on;
}

static void set_standby(struct replica *replica, bool standby)
{
	struct registers *registers = &replica->registers;

	if (standby && registers->on)
		replica_object(replica, "the oscillator was stopped while the display was on");
	if (!standby && !registers->rocker.oscillating)
		registers->rocker.ready_us = replica->end_us + WARM_UP_US;
	registers->rocker.oscillating = !standby;
}

static void set_scroll(struct replica *replica, bool running)
{
	static const uint64_t units_us[] = { 0, US_PER_MS, 100 * US_PER_MS, 0 };
	struct registers *registers = &replica->registers;
	int count = registers->rocker.timer ? registers->rocker.timer : 256;

	registers->motion = (struct motion){
		.running = running,
		.since_us = replica->now_us,
		.step_us = count * units_us[registers->rocker.timer_unit],
		.columns = registers->rocker.leftwards ? 1 : COLUMNS - 1,
		.row_count = ROWS,
	};
	if (running && !registers->motion.step_us)
		replica_object(replica, "scrolling was started with its timer stopped");
	if (running && !replica_has_written(replica, (struct rect){ 0, 0, COLUMNS, ROWS }))
		replica_object(replica, "scrolling would bring unwritten memory into view");
}

/* The value of a command that users may change, which ranges from 0 to @limit. */
static int setting(struct replica *replica, int limit)
{
	const struct command *command = &replica->registers.command;

	if (command->values[0] > limit)
		replica_object(replica, "the parameter %02X of command %02X is out of range",
			       command->values[0], command->code);
	return command->values[0] & limit;
}

static void set_origin(struct replica *replica)
{
	struct registers *registers = &replica->registers;
	struct rect visible = replica->datasheet->glass;

	visible.x = (setting(replica, COLUMNS - 1) - replica->table[0x38].values[0] + COLUMNS) %
		    COLUMNS;
	registers->origin_x = visible.x;
	if (registers->on && !replica_has_written(replica, visible))
		replica_object(replica, "scrolling would bring unwritten memory into view");
}

static void set_corner(struct replica *replica, int index)
{
	struct registers *registers = &replica->registers;
	struct axis *axis = index < 2 ? &registers->x : &registers->y;
	int value = setting(replica, index < 2 ? COLUMNS / 8 - 1 : ROWS - 1);

	*(index % 2 ? &axis->last : &axis->first) = value;
	registers->rocker.corners[index] = true;
	axis->known = registers->rocker.corners[index ^ 1];
	if (axis->known && axis->first > axis->last) {
		replica_object(replica, "the window ends before it starts");
		axis->known = false;
	}
}

static void run(struct replica *replica, uint8_t code)
{
	struct registers *registers = &replica->registers;

	switch (code) {
	case 0x01:
		replica_clear_registers(replica);
		break;
	case 0x02:
		set_display(replica, setting(replica, 1));
		break;
	case WRITE_IMAGE:
		begin_image(replica);
		break;
	case 0x14:
		set_standby(replica, setting(replica, 1));
		break;
	case 0x34 ... 0x37:
		set_corner(replica, code - 0x34);
		break;
	case 0x38:
		set_origin(replica);
		break;
	case 0x39:
		registers->origin_y = setting(replica, ROWS - 1);
		break;
	case 0xC3:
		registers->rocker.timer = setting(replica, 0xFF);
		break;
	case 0xC4:
		registers->rocker.timer_unit = setting(replica, 3);
		break;
	case 0xCC:
		registers->rocker.leftwards = setting(replica, 1);
		break;
	case 0xCD:
		set_scroll(replica, setting(replica, 1));
		break;
	case 0xDB:
		registers->level = setting(replica, 0x0F);
		break;
	default:
		replica_check_table_row(replica);
	}
	if (replica->table[code].listed && !registers->sent[code])
		registers->rocker.ready_us = replica->end_us + WARM_UP_US;
	registers->sent[code] = true;
}

static void receive_image_byte(struct replica *replica, uint8_t byte)
{
	uint16_t pixels[8];

	for (int i = 0; i < 8; i++)
		pixels[i] = byte >> (7 - i) & 1;
	replica_store(replica, pixels, 8);
	replica->registers.rocker.bytes_due--;
}

static void receive(struct replica *replica, uint8_t byte, bool dc)
{
	struct registers *registers = &replica->registers;

	if (!dc && registers->rocker.spoken) {
		replica_object(replica, "AO was low for a second byte in one chip select");
	} else if (dc && registers->rocker.bytes_due > 0) {
		receive_image_byte(replica, byte);
	} else if (dc && !registers->command.open) {
		replica_object(replica,
			       "AO was high for a byte that no command in its chip select takes");
	} else {
		if (replica_collect(replica, byte, parameter_count))
			run(replica, registers->command.code);
		registers->rocker.spoken = true;
	}
}

static void deselect(struct replica *replica)
{
	struct registers *registers = &replica->registers;

	if (registers->rocker.bytes_due > 0)
		replica_object(replica, "chip select was released before the window was full");
	registers->rocker.bytes_due = 0;
	registers->rocker.spoken = false;
}

static int brightness(const struct replica *replica)
{
	return replica->registers.level;
}

static const struct datasheet datasheets[] = {
	{ "is18wwc1w",
	  { 0, 0, 96, 64 },
	  "01|02 00|07 00|09 00|10 0F|12 37|13 00|14 00|16 00|17 00|18 0F|1A 04|1C 00|1D 00|"
	  "30 10 6F|32 00 3F|34 00|35 0B|36 00|37 3F|38 70|39 00|48 03|C3 00|C4 00|CC 00|CD 00|"
	  "D0 80|D2 00|D4 00|D5 00|D6 00|D7 00|D9 00|DB 0F|DD 84" },
	{ "is18wwc1w-legacy",
	  { 0, 0, 96, 64 },
	  "01|02 00|07 00|09 00|10 03|12 63|13 00|14 00|16 00|17 00|18 09|1A 04|1C 00|1D 00|"
	  "30 00 5F|32 00 3F|34 00|35 0B|36 00|37 3F|38 00|39 00|48 03|C3 00|C4 00|CC 00|CD 00|"
	  "D0 80|D2 00|D4 00|D5 00|D6 00|D7 00|D9 00|DB 0F|DD 88" },
	{ NULL },
};

const struct replica_type rocker_replica = {
	.datasheets = datasheets,
	.max_clock_hz = 10000000,
	.columns = COLUMNS,
	.rows = ROWS,
	.white = 1,
	.powers_up_in_reset = true,
	.vcc_decay_us = US_PER_SECOND,
	.receive = receive,
	.deselect = deselect,
	.brightness = brightness,
};
