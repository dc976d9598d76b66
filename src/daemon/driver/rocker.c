/* SPDX-License-Identifier: MIT */
#include "driver/driver.h"
#include "driver/timer.h"
#include "parts/commands.h"

#define MEMORY_BYTES_ACROSS 16

/* Each command has a chip select of its own. Returns room for its parameters. */
static uint8_t *begin_command(struct chip *chip, uint8_t command, size_t parameter_count)
{
	outbox_release(chip->outbox);
	*outbox_append(chip->outbox, DC_COMMAND, 1) = command;
	return parameter_count > 0 ? outbox_append(chip->outbox, DC_DATA, parameter_count) : NULL;
}

static void put_command(struct chip *chip, const uint8_t *bytes, size_t size)
{
	uint8_t *parameters = begin_command(chip, bytes[0], size - 1);

	if (parameters)
		memcpy(parameters, bytes + 1, size - 1);
}

static void set_light(struct chip *chip, enum power light)
{
	chip_set(chip, BYTES(ROCKER_DISPLAY, light != POWER_OFF));
}

static void set_standby(struct chip *chip, bool standby)
{
	chip_send(chip, BYTES(ROCKER_STANDBY, standby));
}

/* The end may not lie before the start, even between the two commands. */
static void set_range(struct chip *chip, uint8_t start_command, uint8_t end_command, int start,
		      int count)
{
	uint8_t old_end = chip->sent[end_command];

	if (start <= old_end)
		chip_set(chip, BYTES(start_command, start));
	chip_set(chip, BYTES(end_command, start + count - 1));
	chip_set(chip, BYTES(start_command, start));
}

/* Returns room for the window's bytes. */
static uint8_t *open_window(struct chip *chip, int first_byte, int byte_count, int first_row,
			    int row_count)
{
	set_range(chip, ROCKER_X_START, ROCKER_X_END, first_byte, byte_count);
	set_range(chip, ROCKER_Y_START, ROCKER_Y_END, first_row, row_count);
	return begin_command(chip, ROCKER_WRITE_MEMORY, byte_count * row_count);
}

static uint32_t draw(struct chip *chip, const struct step *step, const struct frame *frame)
{
	const struct rect *area = &step->area;
	uint8_t *bytes = open_window(chip, area->x / 8, area->width / 8, area->y, area->height);

	for (int row = 0; row < area->height; row++) {
		const uint16_t *pixels = area_row(frame, area, row);

		for (int x = 0; x < area->width; x += 8) {
			uint8_t byte = 0;

			for (int bit = 0; bit < 8; bit++)
				byte = byte << 1 | (pixels[x + bit] & 1);
			*bytes++ = byte;
		}
	}
	return 0;
}

static void clear_margins(struct chip *chip)
{
	int first = chip->part->geometry.width / 8, count = MEMORY_BYTES_ACROSS - first;
	int rows = chip->part->geometry.height;

	memset(open_window(chip, first, count, 0, rows), 0, count * rows);
}

static void configure_scroll(struct chip *chip, const struct scroll *scroll)
{
	struct scroll_timer timer = rocker_scroll_timer(scroll->step_us);

	chip_set(chip, BYTES(ROCKER_SAVER_TIMER, timer.count));
	chip_set(chip, BYTES(ROCKER_SAVER_TIMER_UNIT, timer.unit));
	chip_set(chip, BYTES(ROCKER_SAVER_DIRECTION, scroll->direction == SCROLL_LEFT));
}

static void run_scroll(struct chip *chip, bool run)
{
	chip_send(chip, BYTES(ROCKER_SAVER_RUN, run));
}

const struct driver rocker_driver = {
	.level_command = ROCKER_DIMMER,
	.needs_unbroken_select = true,
	.start_us = 1100,
	.disturbing = { ROCKER_SOFTWARE_RESET, ROCKER_DISPLAY, ROCKER_DIMMER },
	.put_command = put_command,
	.set_light = set_light,
	.draw = draw,
	.set_standby = set_standby,
	.clear_margins = clear_margins,
	.configure_scroll = configure_scroll,
	.run_scroll = run_scroll,
};
