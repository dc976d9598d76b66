/* SPDX-License-Identifier: MIT */
#include "driver/driver.h"
#include "parts/commands.h"

#define MEMORY_COLUMNS 96
#define MEMORY_ROWS 64
#define REMAP_65K_COLORS 0x40
/* Scrolling counts in frames, whose rate the makers do not give: 100 a second is assumed. */
#define FRAME_US 10000

static const uint32_t scroll_steps_us[] = { 6 * FRAME_US, 10 * FRAME_US, 100 * FRAME_US,
					    200 * FRAME_US };

static int level(struct lighting lighting)
{
	return lighting_steps(lighting) - 1;
}

static double drive(int channel, struct lighting lighting)
{
	double share = (double)lighting_steps(lighting) / (BRIGHTNESS_MAX + 1);

	if (!lighting.dimmed)
		return share;
	/* The controller's colours A, B and C are red, green and blue. */
	return share * part_setup_parameters(lighting.part, SSD1331_DIM_SETTING)[1 + channel] /
	       *part_setup_parameters(lighting.part, SSD1331_CONTRAST_A + channel);
}

static void set_light(struct controller *controller, enum power light)
{
	static const uint8_t commands[] = {
		[POWER_ON] = SSD1331_DISPLAY_ON,
		[POWER_DIM] = SSD1331_DISPLAY_DIM,
		[POWER_OFF] = SSD1331_DISPLAY_OFF,
	};

	/* The set-up's choice of the external supply takes effect only with this command. */
	if (light == POWER_DIM)
		controller_set(controller, BYTES(SSD1331_DISPLAY_ON));
	controller_send(controller, &commands[light], 1);
}

/* Returns room for the pixels of @area, which is in the memory's coordinates. A full window
 * leaves the cursor at its start, so an unchanged range need not be sent again. */
static uint8_t *open_window(struct controller *controller, const struct rect *area, int pixel_size)
{
	uint8_t remap = *part_setup_parameters(controller->part, SSD1331_REMAP);

	controller_set(controller,
		       BYTES(SSD1331_REMAP, pixel_size == 1 ? remap & ~REMAP_65K_COLORS : remap));
	controller_set(controller, BYTES(SSD1331_COLUMNS, area->x, area->x + area->width - 1));
	controller_set(controller, BYTES(SSD1331_ROWS, area->y, area->y + area->height - 1));
	return outbox_append(controller->outbox, DC_DATA, area->width * area->height * pixel_size);
}

static void pack_256(uint8_t *restrict bytes, const uint16_t *restrict pixels, size_t count)
{
	for (size_t i = 0; i < count; i++)
		bytes[i] = pixel_to_256(pixels[i]);
}

static void write_pixels(struct controller *controller, const struct step *step,
			 const struct frame *frame)
{
	int pixel_size = step->kind == STEP_WRITE_256 ? 1 : 2;
	struct rect window = step->area;
	uint8_t *bytes;

	window.x += controller->part->first_column;
	bytes = open_window(controller, &window, pixel_size);
	for (int row = 0; row < window.height; row++, bytes += window.width * pixel_size) {
		if (pixel_size == 1)
			pack_256(bytes, area_row(frame, &step->area, row), window.width);
		else
			pack_65k(bytes, area_row(frame, &step->area, row), window.width);
	}
}

static void send_graphic_command(struct controller *controller, const struct step *step)
{
	int left = controller->part->first_column;
	uint8_t x0 = left + step->area.x, x1 = x0 + step->area.width - 1;
	uint8_t y0 = step->area.y, y1 = y0 + step->area.height - 1;
	/* Six bits each, of which blue and red use the upper five. */
	uint8_t blue = step->color >> 11 << 1;
	uint8_t green = step->color >> 5 & 0x3F;
	uint8_t red = (step->color & 0x1F) << 1;

	/* The same byte also keeps a copy from being inverted. */
	if (step->kind != STEP_CLEAR)
		controller_set(controller, BYTES(SSD1331_FILL_ENABLE, 0x01));

	if (step->kind == STEP_FILL)
		controller_send(controller, BYTES(SSD1331_RECTANGLE, x0, y0, x1, y1, blue, green,
						  red, blue, green, red));
	else if (step->kind == STEP_COPY)
		controller_send(controller,
				BYTES(SSD1331_COPY, x0, y0, x1, y1, left + step->to_x, step->to_y));
	else
		controller_send(controller, BYTES(SSD1331_CLEAR, x0, y0, x1, y1));

	/* No document says where a graphic command leaves the cursor. */
	controller->sent[SSD1331_COLUMNS] = controller->sent[SSD1331_ROWS] = 0;
}

static uint32_t draw(struct controller *controller, const struct step *step,
		     const struct frame *frame)
{
	if (step->kind == STEP_WRITE || step->kind == STEP_WRITE_256) {
		write_pixels(controller, step, frame);
		return 0;
	}
	send_graphic_command(controller, step);
	return GRAPHIC_SETTLE_US;
}

static void clear_columns(struct controller *controller, int first, int end)
{
	struct rect area = { first, 0, end - first, controller->part->geometry.height };

	if (area.width > 0)
		memset(open_window(controller, &area, 2), 0, area.width * area.height * 2);
}

static void clear_margins(struct controller *controller)
{
	const struct part *part = controller->part;

	clear_columns(controller, 0, part->first_column);
	clear_columns(controller, part->first_column + part->geometry.width, MEMORY_COLUMNS);
}

/* Speeds compare by ratio, so the border between two is their geometric mean. */
static uint8_t nearest_interval(uint64_t step_us)
{
	size_t i = 0;

	while (i + 1 < ARRAY_SIZE(scroll_steps_us) &&
	       step_us * step_us > (uint64_t)scroll_steps_us[i] * scroll_steps_us[i + 1])
		i++;
	return i;
}

static uint32_t scroll_step_us(UNUSED const struct part *part, const struct scroll *scroll)
{
	if (!scroll_is_sideways(scroll) && scroll->row_count != MEMORY_ROWS)
		return 0;
	return scroll_steps_us[nearest_interval(scroll->step_us)];
}

static void configure_scroll(struct controller *controller, const struct scroll *scroll)
{
	/* A column step of 0 would end scrolling for the session, so a vertical scroll keeps a
	 * step, and applies it to no rows. */
	uint8_t column_step = scroll->direction == SCROLL_RIGHT ? MEMORY_COLUMNS - 1 : 1;
	uint8_t row_step = scroll->direction == SCROLL_DOWN ? MEMORY_ROWS - 1 : 1;
	uint8_t interval = nearest_interval(scroll->step_us);

	if (scroll_is_sideways(scroll))
		controller_send(controller,
				BYTES(SSD1331_SCROLL_SETUP, column_step, scroll->first_row,
				      scroll->row_count, 0, interval));
	else
		controller_send(controller,
				BYTES(SSD1331_SCROLL_SETUP, column_step, 0, 0, row_step, interval));
}

static void run_scroll(struct controller *controller, bool run)
{
	controller_send(controller, BYTES(run ? SSD1331_SCROLL_START : SSD1331_SCROLL_STOP));
	controller->sent[SSD1331_COLUMNS] = controller->sent[SSD1331_ROWS] = 0;
}

static void set_other_contrasts(struct controller *controller, struct lighting lighting)
{
	for (int command = SSD1331_CONTRAST_B; command <= SSD1331_CONTRAST_C; command++) {
		int full = *part_setup_parameters(controller->part, command);

		controller_set(controller, BYTES(command, lighting_share(lighting, full)));
	}
}

/* clang-format off */
#define SSD1331_DRIVER                                                                         \
	.pixels_per_address = 1,                                                               \
	.window_bytes = 6,                                                                     \
	.window_messages = 1,                                                                  \
	.ring_width = MEMORY_COLUMNS,                                                          \
	.has_graphics = true,                                                                  \
	.has_modes = true,                                                                     \
	.sets_scroll_dark = true,                                                              \
	.scroll_moves_memory = true,                                                           \
	.mode_commands = { SSD1331_NORMAL, SSD1331_INVERSE, SSD1331_ALL_ON, SSD1331_ALL_OFF }, \
	.put_command = controller_put_plain_command,                                           \
	.draw = draw,                                                                          \
	.clear_margins = clear_margins,                                                        \
	.scroll_step_us = scroll_step_us,                                                      \
	.configure_scroll = configure_scroll,                                                  \
	.run_scroll = run_scroll
/* clang-format on */

const struct driver ssd1331_driver = {
	SSD1331_DRIVER,
	.vcc_decay_us = 100000,
	.level_command = SSD1331_MASTER_CURRENT,
	.sets_level_dark = true,
	.disturbing = { SSD1331_DISPLAY_OFF, SSD1331_MASTER_CURRENT, SSD1331_NORMAL },
	.level = level,
	.drive = drive,
	.set_light = set_light,
};

/* Its master current is too low to have sixteen steps, so it is dimmed by the three contrasts. */
const struct driver ssd1331_module_driver = {
	SSD1331_DRIVER,
	.level_command = SSD1331_CONTRAST_A,
	.disturbing = { SSD1331_DISPLAY_OFF, SSD1331_CONTRAST_A, SSD1331_CONTRAST_B,
			SSD1331_CONTRAST_C, SSD1331_NORMAL },
	.level = level_from_setup,
	.drive = drive_from_setup,
	.set_light = controller_set_plain_light,
	.follow_level = set_other_contrasts,
};
