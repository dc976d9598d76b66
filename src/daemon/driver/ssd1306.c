/* SPDX-License-Identifier: MIT */
/* The SSD1306 and the SH1106. A byte is a column of eight pixels, and a row of such bytes a page.
 */

#include "driver/driver.h"
#include "parts/commands.h"

#define PAGE_ROWS 8

static void put_page(struct controller *controller, const struct rect *area, int top,
		     const struct frame *frame)
{
	uint8_t *bytes =
		memset(outbox_append(controller->outbox, DC_DATA, area->width), 0, area->width);

	for (int bit = 0; bit < PAGE_ROWS; bit++) {
		const uint16_t *pixels = area_row(frame, area, top + bit);

		for (int x = 0; x < area->width; x++)
			bytes[x] |= (pixels[x] & 1) << bit;
	}
}

static uint32_t draw_window(struct controller *controller, const struct step *step,
			    const struct frame *frame)
{
	const struct rect *area = &step->area;

	controller_set(controller, BYTES(SSD1306_COLUMNS, area->x, area->x + area->width - 1));
	controller_set(controller, BYTES(SSD1306_PAGES, area->y / PAGE_ROWS,
					 (area->y + area->height) / PAGE_ROWS - 1));
	for (int top = 0; top < area->height; top += PAGE_ROWS)
		put_page(controller, area, top, frame);
	return 0;
}

/* The SH1106 has no window, only a cursor that stays on its page. */
static uint32_t draw_pages(struct controller *controller, const struct step *step,
			   const struct frame *frame)
{
	const struct rect *area = &step->area;
	int column = controller->part->first_column + area->x;

	for (int top = 0; top < area->height; top += PAGE_ROWS) {
		controller_put_plain_command(controller,
					     BYTES(SSD1306_PAGE | (area->y + top) / PAGE_ROWS,
						   SSD1306_COLUMN_LOW | (column & 0x0F),
						   SSD1306_COLUMN_HIGH | column >> 4));
		put_page(controller, area, top, frame);
	}
	return 0;
}

/* clang-format off */
#define PAGED_DRIVER                                             \
	.pixels_per_address = 1,                                 \
	.rows_per_address = PAGE_ROWS,                           \
	.window_messages = 1,                                    \
	.ring_width = 128,                                       \
	.level_command = SSD1306_CONTRAST,                       \
	.nop_command = SSD1306_NOP,                              \
	.light_us = 100000,                                      \
	.disturbing = { SSD1306_DISPLAY_OFF, SSD1306_CONTRAST }, \
	.level = level_from_setup,                               \
	.drive = drive_from_setup,                               \
	.put_command = controller_put_plain_command,             \
	.set_light = controller_set_plain_light
/* clang-format on */

const struct driver ssd1306_driver = {
	PAGED_DRIVER,
	.window_bytes = 6,
	.draw = draw_window,
};

const struct driver sh1106_driver = {
	PAGED_DRIVER,
	.window_rows_max = PAGE_ROWS,
	.window_bytes = 3,
	.draw = draw_pages,
};
