/* SPDX-License-Identifier: MIT */
/* The SSD1351, and the SSD1322, which has four greys at each address in place of one colour. */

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
	int pixels = controller->driver->pixels_per_address;
	int first = (controller->part->first_column + area->x) / pixels,
	    count = area->width / pixels;

	controller_set(controller, BYTES(SSD1351_COLUMNS, first, first + count - 1));
	controller_set(controller, BYTES(SSD1351_ROWS, area->y, area->y + area->height - 1));
	controller_send(controller, BYTES(SSD1351_WRITE_MEMORY));
	for (int row = 0; row < area->height; row++) {
		uint8_t *bytes = outbox_append(controller->outbox, DC_DATA, 2 * count);

		if (frame->format == PIXEL_COLOR)
			pack_65k(bytes, area_row(frame, area, row), count);
		else
			pack_pairs(bytes, area_row(frame, area, row), 2 * count, 4);
	}
	return 0;
}

/* clang-format off */
#define SSD1351_DRIVER                                                                         \
	.window_bytes = 7,                                                                     \
	.window_messages = 5,                                                                  \
	.has_modes = true,                                                                     \
	.level_command = SSD1351_MASTER_CURRENT,                                               \
	.disturbing = { SSD1351_DISPLAY_OFF, SSD1351_MASTER_CURRENT, SSD1351_NORMAL },         \
	.mode_commands = { SSD1351_NORMAL, SSD1351_INVERSE, SSD1351_ALL_ON, SSD1351_ALL_OFF }, \
	.level = level_in_sixteenths,                                                          \
	.drive = drive_in_sixteenths,                                                          \
	.put_command = put_command,                                                            \
	.set_light = controller_set_plain_light,                                               \
	.draw = draw
/* clang-format on */

const struct driver ssd1351_driver = { SSD1351_DRIVER, .pixels_per_address = 1 };
const struct driver ssd1322_driver = { SSD1351_DRIVER, .pixels_per_address = 4 };
