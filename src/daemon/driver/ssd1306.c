/* SPDX-License-Identifier: MIT */
/* The SSD1306 and its relatives. A byte is a column of eight pixels, and a row of such bytes a
 * page. */

#include "driver/driver.h"
#include "parts/commands.h"

#define PAGE_ROWS 8
/* The first two are the SSD1306's reset values. A lower VCOMH leaves some modules dark. */
#define LOW_PRECHARGE 0x22
#define LOW_VCOMH 0x20
#define LEAST_PRECHARGE 0x11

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
	int column = controller->part->first_column + area->x;

	controller_set(controller, BYTES(SSD1306_COLUMNS, column, column + area->width - 1));
	controller_set(controller, BYTES(SSD1306_PAGES, area->y / PAGE_ROWS,
					 (area->y + area->height) / PAGE_ROWS - 1));
	for (int top = 0; top < area->height; top += PAGE_ROWS)
		put_page(controller, area, top, frame);
	return 0;
}

/* The SH1106 and SH1107 have no window, only a cursor that stays on its page. */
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

/* A long pre-charge lights a pixel by itself, so that the contrast alone hardly dims it. */
static void lower_precharge(struct controller *controller, struct lighting lighting)
{
	int sixteenths = lighting_share(lighting, 16);
	uint8_t precharge = *part_setup_parameters(controller->part, SSD1306_PRECHARGE);
	uint8_t vcomh = *part_setup_parameters(controller->part, SSD1306_VCOMH);

	if (sixteenths <= 8) {
		precharge = sixteenths <= 2 ? LEAST_PRECHARGE : LOW_PRECHARGE;
		vcomh = MIN(vcomh, LOW_VCOMH);
	}
	controller_set(controller, BYTES(SSD1306_PRECHARGE, precharge));
	controller_set(controller, BYTES(SSD1306_VCOMH, vcomh));
}

/* clang-format off */
#define PAGED_DRIVER                                 \
	.pixels_per_address = 1,                     \
	.rows_per_address = PAGE_ROWS,               \
	.window_messages = 1,                        \
	.level_command = SSD1306_CONTRAST,           \
	.nop_command = SSD1306_NOP,                  \
	.level = level_from_setup,                   \
	.drive = drive_from_setup,                   \
	.put_command = controller_put_plain_command, \
	.set_light = controller_set_plain_light

/* Their converter may be set only while the display is off. */
#define CURSOR_DRIVER                                                              \
	PAGED_DRIVER,                                                              \
	.window_rows_max = PAGE_ROWS,                                              \
	.window_bytes = 3,                                                         \
	.disturbing = { SSD1306_DISPLAY_OFF, SSD1306_CONTRAST, SH1106_CONVERTER }, \
	.draw = draw_pages
/* clang-format on */

/* Also the SSD1315's. */
const struct driver ssd1306_driver = {
	PAGED_DRIVER,
	.window_bytes = 6,
	.disturbing = { SSD1306_DISPLAY_OFF, SSD1306_CONTRAST, SSD1306_PRECHARGE, SSD1306_VCOMH },
	.draw = draw_window,
	.follow_level = lower_precharge,
};

/* Also the SSD1305's. Both count VCOMH in other steps than the SSD1306. */
const struct driver ssd1309_driver = {
	PAGED_DRIVER,
	.window_bytes = 6,
	.disturbing = { SSD1306_DISPLAY_OFF, SSD1306_CONTRAST },
	.draw = draw_window,
};

const struct driver sh1106_driver = { CURSOR_DRIVER };
const struct driver sh1107_driver = { CURSOR_DRIVER, .start_us = 100000 };
