/* SPDX-License-Identifier: MIT */
/* The SSD0323, and the SSD1327, which descends from it. */

#include "driver/driver.h"
#include "parts/commands.h"

#define REMAP_MIRROR_COLUMNS 0x01
#define REMAP_SWAP_NIBBLES 0x02

static int level(struct lighting lighting)
{
	return lighting_share(lighting, CLAMP(lighting.max_contrast, RATED_CONTRAST, CONTRAST_MAX));
}

static uint32_t draw(struct controller *controller, const struct step *step,
		     const struct frame *frame)
{
	const struct rect *area = &step->area;
	int first = (controller->part->first_column + area->x) / 2, pairs = area->width / 2;
	uint8_t remap = *part_setup_parameters(controller->part, SSD0323_REMAP);
	/* Each of the two swaps the pixels of a byte. */
	int left_shift = !(remap & REMAP_MIRROR_COLUMNS) == !(remap & REMAP_SWAP_NIBBLES) ? 0 : 4;
	uint8_t *bytes;

	controller_set(controller, BYTES(SSD0323_COLUMNS, first, first + pairs - 1));
	controller_set(controller, BYTES(SSD0323_ROWS, area->y, area->y + area->height - 1));
	bytes = outbox_append(controller->outbox, DC_DATA, pairs * area->height);
	for (int row = 0; row < area->height; row++)
		pack_pairs(bytes + row * pairs, area_row(frame, area, row), pairs, left_shift);
	return 0;
}

const struct driver ssd0323_driver = {
	.vcc_decay_us = 100000,
	.pixels_per_address = 2,
	.window_bytes = 6,
	.window_messages = 1,
	.has_modes = true,
	.takes_max_contrast = true,
	.level_command = SSD0323_CONTRAST,
	.closing_command = SSD0323_NOP,
	.needs_unbroken_select = true,
	.disturbing = { SSD0323_DISPLAY_OFF, SSD0323_CONTRAST, SSD0323_NORMAL },
	.mode_commands = { SSD0323_NORMAL, SSD0323_INVERSE, SSD0323_ALL_ON, SSD0323_ALL_OFF },
	.level = level,
	.drive = drive_from_setup,
	.put_command = controller_put_plain_command,
	.set_light = controller_set_plain_light,
	.draw = draw,
};

const struct driver ssd1327_driver = {
	.pixels_per_address = 2,
	.window_bytes = 6,
	.window_messages = 1,
	.has_modes = true,
	.level_command = SSD0323_CONTRAST,
	/* It lacks E3. This changes nothing either, and is safe as a parameter. */
	.nop_command = SSD1327_LINEAR_GREY_SCALE,
	.disturbing = { SSD0323_DISPLAY_OFF, SSD0323_CONTRAST, SSD0323_NORMAL },
	.mode_commands = { SSD0323_NORMAL, SSD0323_INVERSE, SSD0323_ALL_ON, SSD0323_ALL_OFF },
	.level = level_from_setup,
	.drive = drive_from_setup,
	.put_command = controller_put_plain_command,
	.set_light = controller_set_plain_light,
	.draw = draw,
};
