/* SPDX-License-Identifier: MIT */
#include "driver/driver.h"
#include "parts/commands.h"

#define MEMORY_BYTES_ACROSS 16
#define TIMER_COUNT_MAX 256
#define TIMER_UNIT_1_MS 1
#define TIMER_UNIT_100_MS 2

/* Each command has a chip select of its own. Returns room for its parameters. */
static uint8_t *begin_command(struct controller *controller, uint8_t command,
			      size_t parameter_count)
{
	outbox_release(controller->outbox);
	*outbox_append(controller->outbox, DC_COMMAND, 1) = command;
	return parameter_count > 0 ? outbox_append(controller->outbox, DC_DATA, parameter_count)
				   : NULL;
}

static void put_command(struct controller *controller, const uint8_t *bytes, size_t size)
{
	uint8_t *parameters = begin_command(controller, bytes[0], size - 1);

	if (parameters)
		memcpy(parameters, bytes + 1, size - 1);
}

static void set_light(struct controller *controller, enum power light)
{
	controller_set(controller, BYTES(ROCKER_DISPLAY, light != POWER_OFF));
}

static void set_standby(struct controller *controller, bool standby)
{
	controller_send(controller, BYTES(ROCKER_STANDBY, standby));
}

/* The end may not lie before the start, even between the two commands. */
static void set_range(struct controller *controller, uint8_t start_command, uint8_t end_command,
		      int start, int count)
{
	uint8_t old_end = controller->sent[end_command];

	if (start <= old_end)
		controller_set(controller, BYTES(start_command, start));
	controller_set(controller, BYTES(end_command, start + count - 1));
	controller_set(controller, BYTES(start_command, start));
}

/* Returns room for the window's bytes. */
static uint8_t *open_window(struct controller *controller, int first_byte, int byte_count,
			    int first_row, int row_count)
{
	set_range(controller, ROCKER_X_START, ROCKER_X_END, first_byte, byte_count);
	set_range(controller, ROCKER_Y_START, ROCKER_Y_END, first_row, row_count);
	return begin_command(controller, ROCKER_WRITE_MEMORY, byte_count * row_count);
}

static uint32_t draw(struct controller *controller, const struct step *step,
		     const struct frame *frame)
{
	const struct rect *area = &step->area;
	uint8_t *bytes =
		open_window(controller, area->x / 8, area->width / 8, area->y, area->height);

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

static void clear_margins(struct controller *controller)
{
	int first = controller->part->geometry.width / 8, count = MEMORY_BYTES_ACROSS - first;
	int rows = controller->part->geometry.height;

	memset(open_window(controller, first, count, 0, rows), 0, count * rows);
}

struct scroll_timer {
	uint32_t step_us;
	uint8_t count;
	uint8_t unit;
};

static struct scroll_timer nearest_timer(uint64_t step_us)
{
	bool slow = step_us > TIMER_COUNT_MAX * 1000;
	uint64_t unit_us = slow ? 100000 : 1000;
	uint64_t count = CLAMP((step_us + unit_us / 2) / unit_us, 1, TIMER_COUNT_MAX);

	return (struct scroll_timer){ count * unit_us, count % TIMER_COUNT_MAX,
				      slow ? TIMER_UNIT_100_MS : TIMER_UNIT_1_MS };
}

static uint32_t scroll_step_us(const struct part *part, const struct scroll *scroll)
{
	if (!scroll_is_sideways(scroll) || scroll->row_count != part->geometry.height)
		return 0;
	return nearest_timer(scroll->step_us).step_us;
}

static void configure_scroll(struct controller *controller, const struct scroll *scroll)
{
	struct scroll_timer timer = nearest_timer(scroll->step_us);

	controller_set(controller, BYTES(ROCKER_SAVER_TIMER, timer.count));
	controller_set(controller, BYTES(ROCKER_SAVER_TIMER_UNIT, timer.unit));
	controller_set(controller, BYTES(ROCKER_SAVER_DIRECTION, scroll->direction == SCROLL_LEFT));
}

static void run_scroll(struct controller *controller, bool run)
{
	controller_send(controller, BYTES(ROCKER_SAVER_RUN, run));
}

const struct driver rocker_driver = {
	.powers_up_in_reset = true,
	.vcc_decay_us = 1000000,
	.pixels_per_address = 8,
	.ring_width = 8 * MEMORY_BYTES_ACROSS,
	.selects_each_command = true,
	.level_command = ROCKER_DIMMER,
	.needs_unbroken_select = true,
	.start_us = 1100,
	.disturbing = { ROCKER_SOFTWARE_RESET, ROCKER_DISPLAY, ROCKER_DIMMER },
	.level = level_in_sixteenths,
	.drive = drive_in_sixteenths,
	.put_command = put_command,
	.set_light = set_light,
	.draw = draw,
	.set_standby = set_standby,
	.clear_margins = clear_margins,
	.scroll_step_us = scroll_step_us,
	.configure_scroll = configure_scroll,
	.run_scroll = run_scroll,
};
