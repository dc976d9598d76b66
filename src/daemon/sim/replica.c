/* SPDX-License-Identifier: MIT */
#include "sim/replica.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/log.h"

static void read_table(struct replica *replica, const char *text)
{
	struct table_row *row = NULL;

	while (*text) {
		char *end;
		uint8_t byte = strtoul(text, &end, 16);

		if (row)
			row->values[row->size++] = byte;
		else
			row = &replica->table[byte];
		row->listed = true;
		if (*end == '|') {
			row = NULL;
			end++;
		}
		text = end;
	}
}

static void lay_out_memory(struct replica *replica)
{
	for (int y = 0; y < replica->type->rows; y++) {
		replica->memory[y] = replica->all_memory + y * replica->type->columns;
		replica->written[y] = replica->all_written + y * replica->type->columns;
	}
}

bool replica_init(struct replica *replica, const struct wiring_panel *panel,
		  const struct wiring_supply *supply, struct objections *objections)
{
	static const struct replica_type *const models[] = {
		&ssd1331_replica, &rocker_replica,  &ssd0323_replica, &ssd1305_replica,
		&ssd1306_replica, &ssd1309_replica, &ssd1315_replica, &sh1106_replica,
		&sh1107_replica,  &ssd1322_replica, &ssd1327_replica, &ssd1351_replica,
	};

	replica->panel = panel;
	replica->settle_us = supply ? supply->settle_us : 0;
	replica->vdd = !supply || supply->vdd == NO_LINE;
	replica->vcc = !supply;
	replica->objections = objections;
	replica->noise = 1;
	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		for (const struct datasheet *datasheet = models[i]->datasheets; datasheet->model;
		     datasheet++) {
			if (strcmp(datasheet->model, panel->part->model) != 0)
				continue;
			replica->type = models[i];
			replica->datasheet = datasheet;
			read_table(replica, datasheet->table);
			lay_out_memory(replica);
			replica_lose_memory(replica);
			return true;
		}
	}
	return false;
}

void replica_object(struct replica *replica, const char *format, ...)
{
	char text[256];
	va_list arguments;

	if (replica->objected)
		return;
	replica->objected = true;
	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	log_error("simulated panel %s objects: %s", replica->panel->name, text);
	if (replica->objections->count++ == 0)
		error_format(&replica->objections->first, ERROR_FAILED, "%s: %s",
			     replica->panel->name, text);
}

static uint16_t pixel_on_glass(const struct replica *replica, int x, int y)
{
	const struct registers *registers = &replica->registers;
	const struct motion *motion = &registers->motion;
	const struct rect *glass = &replica->datasheet->glass;
	uint64_t steps = 0, column = glass->x + x + registers->origin_x, row;
	uint16_t pixel;

	if (motion->running && motion->step_us && replica->now_us > motion->since_us)
		steps = (replica->now_us - motion->since_us) / motion->step_us;
	row = (y + registers->origin_y + steps * motion->rows) % glass->height;
	if ((int)row >= motion->first_row && (int)row < motion->first_row + motion->row_count)
		column += steps * motion->columns;
	pixel = registers->forced ? 0 : replica->memory[row][column % replica->type->columns];
	/* The configuration says which kind of glass is simulated. */
	if (replica->datasheet->red_first ^ replica->panel->swap_colors ^ registers->swapped)
		pixel = pixel_swap_red_and_blue(pixel);
	return registers->inverse ? pixel ^ replica->type->white : pixel;
}

void replica_look(const struct replica *replica, struct frame *glass, struct simulator_sight *ret)
{
	const struct registers *registers = &replica->registers;
	bool lit = replica->vcc && registers->on && !registers->unpowered;

	for (int y = 0; glass && y < glass->height; y++)
		for (int x = 0; x < glass->width; x++)
			glass->pixels[y * glass->width + x] =
				lit ? pixel_on_glass(replica, x, y) : 0;
	*ret = (struct simulator_sight){
		.high_voltage = replica->datasheet->is_module ? lit : replica->vcc,
		.lit = lit,
		.dimmed = lit && registers->dimmed,
		.standby = replica->type == &rocker_replica && !registers->rocker.oscillating,
		.scrolling = registers->motion.running,
		.brightness = replica->type->brightness(replica),
	};
}

void replica_receive(struct replica *replica, const uint8_t *bytes, size_t size, bool dc)
{
	if (!replica->vdd) {
		replica_object(replica, "a message came while VDD was off");
		return;
	}
	if (replica->in_reset)
		return;
	if (replica->panel->i2c_address) {
		/* What completes a command that a failure cut short was not meant for it. */
		replica->objected |= replica->cut_short && replica->registers.command.open;
		replica->cut_short = false;
	}
	if (replica->panel->clock_hz > replica->type->max_clock_hz)
		replica_object(replica, "the clock of %u Hz is above the part's %u Hz",
			       replica->panel->clock_hz, replica->type->max_clock_hz);
	if (replica->panel->spi_mode != 0 && replica->panel->spi_mode != 3)
		replica_object(replica, "SPI mode %d samples on the wrong edge",
			       replica->panel->spi_mode);
	for (size_t i = 0; i < size; i++)
		replica->type->receive(replica, bytes[i], dc);
}

void replica_cut_short(struct replica *replica)
{
	struct registers *registers = &replica->registers;

	replica->cut_short = true;
	registers->x.known = registers->y.known = false;
	registers->ssd1331.depth_known = registers->ssd1331.fill_known = false;
	registers->ssd1331.half_pixel = registers->ssd1351.half_pixel = false;
	memset(registers->rocker.corners, 0, sizeof(registers->rocker.corners));
}

void replica_deselect(struct replica *replica)
{
	struct command *command = &replica->registers.command;

	if (replica->type->commands_span_selects && !replica->cut_short)
		return;
	/* Whatever is unfinished was not the host's doing. */
	replica->objected |= replica->cut_short;
	if (command->open)
		replica_object(replica, "chip select was released inside command %02X",
			       command->code);
	if (replica->type->deselect)
		replica->type->deselect(replica);
	command->open = replica->cut_short = false;
}

void replica_clear_registers(struct replica *replica)
{
	replica->registers =
		(struct registers){ .ssd1331 = { .fill_known = true, .master_current = 0x0F } };
}

void replica_lose_memory(struct replica *replica)
{
	for (int y = 0; y < replica->type->rows; y++) {
		for (int x = 0; x < replica->type->columns; x++) {
			replica->written[y][x] = false;
			replica->noise = replica->noise * 1664525 + 1013904223;
			replica->memory[y][x] = replica->noise >> 16 & replica->type->white;
		}
	}
}

bool replica_has_written(const struct replica *replica, struct rect area)
{
	for (int y = area.y; y < area.y + area.height; y++)
		for (int x = area.x; x < area.x + area.width; x++)
			if (!replica->written[y][x % replica->type->columns])
				return false;
	return true;
}

bool replica_collect(struct replica *replica, uint8_t byte, int (*parameter_count)(uint8_t code))
{
	struct command *command = &replica->registers.command;

	if (command->open) {
		command->values[command->size++] = byte;
	} else if (parameter_count(byte) < 0) {
		replica_object(replica, "command %02X is not one that the maker allows", byte);
		return false;
	} else {
		*command = (struct command){ .code = byte };
	}
	command->open = command->size < parameter_count(command->code);
	return !command->open;
}

static bool vcc_is_steady(const struct replica *replica)
{
	return replica->vcc && replica->now_us >= replica->vcc_since_us + replica->settle_us;
}

void replica_check_table_row(struct replica *replica)
{
	const struct command *command = &replica->registers.command;
	const struct table_row *row = &replica->table[command->code];

	if (row->listed)
		replica_check_awake(replica);
	if (!row->listed && !replica->datasheet->is_module)
		replica_object(replica, "command %02X is not in this model's set-up table",
			       command->code);
	for (int i = 0; i < row->size; i++)
		if (command->values[i] != row->values[i])
			replica_object(replica,
				       "command %02X has %02X where the maker prescribes %02X",
				       command->code, command->values[i], row->values[i]);
	if (!vcc_is_steady(replica))
		replica_object(replica, "set-up command %02X came before VCC was on and steady",
			       command->code);
}

/* Returns its code, or -1. */
static int missing_table_row(const struct replica *replica)
{
	for (int code = 0; code < (int)ARRAY_SIZE(replica->table); code++)
		if (replica->table[code].listed && !replica->registers.sent[code])
			return code;
	return -1;
}

void replica_check_drive(struct replica *replica, int drive, int full)
{
	if (drive > full && !replica->objections->allows_any_drive)
		replica_object(replica, "command %02X drives the module at %d %% of its limit",
			       replica->registers.command.code, (100 * drive + full - 1) / full);
}

int replica_contrast_step(const struct replica *replica, int full)
{
	return CLAMP((replica->registers.level * 16 + full / 2) / full - 1, 0, 15);
}

void replica_set_axis(struct replica *replica, struct axis *axis, int limit)
{
	const uint8_t *values = replica->registers.command.values;

	*axis = (struct axis){ values[0] <= values[1] && values[1] <= limit, values[0], values[1],
			       values[0] };
	if (!axis->known)
		replica_object(replica, "the window from %02X to %02X is not inside the memory",
			       values[0], values[1]);
}

bool replica_run_solomon_command(struct replica *replica, int last_column)
{
	struct registers *registers = &replica->registers;
	uint8_t code = registers->command.code;

	switch (code) {
	case 0x15:
		replica_set_axis(replica, &registers->x, last_column);
		return true;
	case 0x75:
		replica_set_axis(replica, &registers->y, replica->type->rows - 1);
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

bool replica_check_window(struct replica *replica)
{
	if (replica->registers.x.known && replica->registers.y.known)
		return true;
	replica_object(replica,
		       "pixels came with no window set since the last reset or failed message");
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

void replica_advance(struct replica *replica)
{
	if (advance(&replica->registers.x))
		advance(&replica->registers.y);
}

void replica_store(struct replica *replica, const uint16_t *pixels, int count)
{
	struct axis *x = &replica->registers.x, *y = &replica->registers.y;

	for (int i = 0; i < count; i++) {
		replica->memory[y->cursor][x->cursor * count + i] = pixels[i];
		replica->written[y->cursor][x->cursor * count + i] = true;
	}
	replica_advance(replica);
}

void replica_display_on(struct replica *replica)
{
	struct rect visible = replica->datasheet->glass;
	int missing = missing_table_row(replica);

	visible.x += replica->registers.origin_x;
	if (!vcc_is_steady(replica))
		replica_object(replica, "the display was turned on before VCC was on and steady");
	if (missing >= 0)
		replica_object(replica, "the display was turned on without set-up command %02X",
			       missing);
	if (!replica_has_written(replica, visible))
		replica_object(replica, "the display was turned on over unwritten memory");
	replica->registers.on = true;
}
