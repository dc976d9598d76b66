/* SPDX-License-Identifier: MIT */
#include "sim/chip.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/log.h"

static void read_table(struct chip *chip, const char *text)
{
	struct table_row *row = NULL;

	while (*text) {
		char *end;
		uint8_t byte = strtoul(text, &end, 16);

		if (row)
			row->values[row->size++] = byte;
		else
			row = &chip->table[byte];
		row->listed = true;
		if (*end == '|') {
			row = NULL;
			end++;
		}
		text = end;
	}
}

bool chip_init(struct chip *chip, const struct wiring_panel *panel,
	       const struct wiring_supply *supply, struct objections *objections)
{
	static const struct chip_model *const models[] = { &ssd1331_model, &rocker_model,
							   &ssd0323_model };

	chip->panel = panel;
	chip->settle_us = supply->settle_us;
	chip->vdd = supply->vdd == NO_LINE;
	chip->objections = objections;
	chip->noise = 1;
	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		for (const struct sheet *sheet = models[i]->sheets; sheet->model; sheet++) {
			if (strcmp(sheet->model, panel->part->model) != 0)
				continue;
			chip->model = models[i];
			chip->sheet = sheet;
			read_table(chip, sheet->table);
			chip_lose_memory(chip);
			return true;
		}
	}
	return false;
}

void chip_object(struct chip *chip, const char *format, ...)
{
	char text[256];
	va_list arguments;

	if (chip->objected)
		return;
	chip->objected = true;
	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	log_error("simulated panel %s objects: %s", chip->panel->name, text);
	if (chip->objections->count++ == 0)
		error_format(&chip->objections->first, ERROR_FAILED, "%s: %s", chip->panel->name,
			     text);
}

static uint16_t pixel_on_glass(const struct chip *chip, int x, int y)
{
	const struct registers *registers = &chip->registers;
	const struct motion *motion = &registers->motion;
	const struct rect *glass = &chip->sheet->glass;
	uint64_t steps = 0, column = glass->x + x + registers->origin_x, row;
	uint16_t pixel;

	if (motion->running && motion->step_us && chip->now_us > motion->since_us)
		steps = (chip->now_us - motion->since_us) / motion->step_us;
	row = (y + registers->origin_y + steps * motion->rows) % glass->height;
	if ((int)row >= motion->first_row && (int)row < motion->first_row + motion->row_count)
		column += steps * motion->columns;
	pixel = registers->forced ? 0 : chip->memory[row][column % chip->model->columns];
	return registers->inverse ? pixel ^ chip->model->white : pixel;
}

void chip_look(const struct chip *chip, struct frame *glass, struct simulator_view *ret)
{
	const struct registers *registers = &chip->registers;
	bool lit = chip->vcc && registers->on;

	for (int y = 0; glass && y < glass->height; y++)
		for (int x = 0; x < glass->width; x++)
			glass->pixels[y * glass->width + x] = lit ? pixel_on_glass(chip, x, y) : 0;
	*ret = (struct simulator_view){
		.high_voltage = chip->vcc,
		.lit = lit,
		.dimmed = lit && registers->dimmed,
		.standby = chip->model == &rocker_model && !registers->rocker.oscillating,
		.scrolling = registers->motion.running,
		.brightness = chip->model->brightness(chip),
	};
}

void chip_receive(struct chip *chip, const uint8_t *bytes, size_t size, bool dc)
{
	if (!chip->vdd) {
		chip_object(chip, "a message came while VDD was off");
		return;
	}
	if (chip->in_reset)
		return;
	if (chip->panel->clock_hz > chip->model->max_clock_hz)
		chip_object(chip, "the clock of %u Hz is above the part's %u Hz",
			    chip->panel->clock_hz, chip->model->max_clock_hz);
	if (chip->panel->spi_mode != 0 && chip->panel->spi_mode != 3)
		chip_object(chip, "SPI mode %d samples on the wrong edge", chip->panel->spi_mode);
	for (size_t i = 0; i < size; i++)
		chip->model->receive(chip, bytes[i], dc);
}

void chip_cut_short(struct chip *chip)
{
	struct registers *registers = &chip->registers;

	chip->cut_short = true;
	registers->x.known = registers->y.known = false;
	registers->ssd1331.depth_known = registers->ssd1331.fill_known = false;
	registers->ssd1331.half_pixel = false;
	memset(registers->rocker.corners, 0, sizeof(registers->rocker.corners));
}

void chip_deselect(struct chip *chip)
{
	struct command *command = &chip->registers.command;

	/* Whatever is unfinished was not the host's doing. */
	chip->objected |= chip->cut_short;
	if (command->open)
		chip_object(chip, "chip select was released inside command %02X", command->code);
	chip->model->deselect(chip);
	command->open = chip->cut_short = false;
}

void chip_clear_registers(struct chip *chip)
{
	chip->registers = (struct registers){ .ssd1331.fill_known = true };
}

void chip_lose_memory(struct chip *chip)
{
	memset(chip->written, 0, sizeof(chip->written));
	for (int y = 0; y < MEMORY_ROWS; y++) {
		for (int x = 0; x < MEMORY_COLUMNS; x++) {
			chip->noise = chip->noise * 1664525 + 1013904223;
			chip->memory[y][x] = chip->noise >> 16 & chip->model->white;
		}
	}
}

bool chip_has_written(const struct chip *chip, struct rect area)
{
	for (int y = area.y; y < area.y + area.height; y++)
		for (int x = area.x; x < area.x + area.width; x++)
			if (!chip->written[y][x % chip->model->columns])
				return false;
	return true;
}

bool chip_collect(struct chip *chip, uint8_t byte, int (*parameter_count)(uint8_t code))
{
	struct command *command = &chip->registers.command;

	if (command->open) {
		command->values[command->size++] = byte;
	} else if (parameter_count(byte) < 0) {
		chip_object(chip, "command %02X is not one that the maker allows", byte);
		return false;
	} else {
		*command = (struct command){ .code = byte };
	}
	command->open = command->size < parameter_count(command->code);
	return !command->open;
}

static bool vcc_is_steady(const struct chip *chip)
{
	return chip->vcc && chip->now_us >= chip->vcc_since_us + chip->settle_us;
}

void chip_check_table_row(struct chip *chip)
{
	const struct command *command = &chip->registers.command;
	const struct table_row *row = &chip->table[command->code];

	if (!row->listed)
		chip_object(chip, "command %02X is not in this model's set-up table",
			    command->code);
	for (int i = 0; i < row->size; i++)
		if (command->values[i] != row->values[i])
			chip_object(chip, "command %02X has %02X where the maker prescribes %02X",
				    command->code, command->values[i], row->values[i]);
	if (!vcc_is_steady(chip))
		chip_object(chip, "set-up command %02X came before VCC was on and steady",
			    command->code);
}

/* Returns its code, or -1. */
static int missing_table_row(const struct chip *chip)
{
	for (int code = 0; code < (int)ARRAY_SIZE(chip->table); code++)
		if (chip->table[code].listed && !chip->registers.sent[code])
			return code;
	return -1;
}

static void set_axis(struct chip *chip, struct axis *axis, int limit)
{
	const uint8_t *values = chip->registers.command.values;

	*axis = (struct axis){ values[0] <= values[1] && values[1] <= limit, values[0], values[1],
			       values[0] };
	if (!axis->known)
		chip_object(chip, "the window from %02X to %02X is not inside the memory",
			    values[0], values[1]);
}

bool chip_run_solomon_command(struct chip *chip, int last_column)
{
	struct registers *registers = &chip->registers;
	uint8_t code = registers->command.code;

	switch (code) {
	case 0x15:
		set_axis(chip, &registers->x, last_column);
		return true;
	case 0x75:
		set_axis(chip, &registers->y, chip->model->rows - 1);
		return true;
	case 0xA4:
	case 0xA5:
	case 0xA6:
	case 0xA7:
		registers->forced = code == 0xA5 || code == 0xA6;
		registers->inverse = code == 0xA5 || code == 0xA7;
		registers->sent[0xA4] = true;
		return true;
	case 0xAE:
		registers->on = false;
		return true;
	default:
		return false;
	}
}

bool chip_check_window(struct chip *chip)
{
	if (chip->registers.x.known && chip->registers.y.known)
		return true;
	chip_object(chip, "pixels came with no window set since the last reset or failed message");
	return false;
}

/* Returns true if it wrapped round. */
static bool advance(struct axis *axis)
{
	if (++axis->cursor <= axis->last)
		return false;
	axis->cursor = axis->first;
	return true;
}

void chip_store(struct chip *chip, const uint16_t *pixels, int count)
{
	struct axis *x = &chip->registers.x, *y = &chip->registers.y;

	for (int i = 0; i < count; i++) {
		chip->memory[y->cursor][x->cursor * count + i] = pixels[i];
		chip->written[y->cursor][x->cursor * count + i] = true;
	}
	if (advance(x))
		advance(y);
}

void chip_display_on(struct chip *chip)
{
	struct rect visible = chip->sheet->glass;
	int missing = missing_table_row(chip);

	visible.x += chip->registers.origin_x;
	if (!vcc_is_steady(chip))
		chip_object(chip, "the display was turned on before VCC was on and steady");
	if (missing >= 0)
		chip_object(chip, "the display was turned on without set-up command %02X", missing);
	if (!chip_has_written(chip, visible))
		chip_object(chip, "the display was turned on over unwritten memory");
	chip->registers.on = true;
}
