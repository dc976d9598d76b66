/* SPDX-License-Identifier: MIT */
#include "driver/driver.h"
#include "parts/commands.h"

static void put_command(struct controller *controller, const uint8_t *bytes, size_t size)
{
	*outbox_append(controller->outbox, DC_COMMAND, 1) = bytes[0];
	if (size > 1)
		memcpy(outbox_append(controller->outbox, DC_DATA, size - 1), bytes + 1, size - 1);
}

static uint32_t draw(struct controller *controller, const struct step *step,
		     const struct frame *frame)
{
	const struct rect *area = &step->area;

	controller_set(controller, BYTES(SSD1351_COLUMNS, area->x, area->x + area->width - 1));
	controller_set(controller, BYTES(SSD1351_ROWS, area->y, area->y + area->height - 1));
	controller_send(controller, BYTES(SSD1351_WRITE_MEMORY));
	for (int row = 0; row < area->height; row++)
		pack_65k(outbox_append(controller->outbox, DC_DATA, 2 * area->width),
			 area_row(frame, area, row), area->width);
	return 0;
}

const struct driver ssd1351_driver = {
	.pixels_per_address = 1,
	.window_bytes = 7,
	.window_messages = 5,
	.ring_width = 128,
	.has_modes = true,
	.level_command = SSD1351_MASTER_CURRENT,
	.light_us = 200000,
	.disturbing = { SSD1351_DISPLAY_OFF, SSD1351_MASTER_CURRENT, SSD1351_NORMAL },
	.mode_commands = { SSD1351_NORMAL, SSD1351_INVERSE, SSD1351_ALL_ON, SSD1351_ALL_OFF },
	.level = level_in_sixteenths,
	.drive = drive_in_sixteenths,
	.put_command = put_command,
	.set_light = controller_set_plain_light,
	.draw = draw,
};
