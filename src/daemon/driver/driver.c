/* SPDX-License-Identifier: MIT */
#include "driver/driver.h"

#include "parts/commands.h"

const struct driver *driver_of(const struct part *part)
{
	static const struct driver *const drivers[] = {
		[CONTROLLER_SSD1331] = &ssd1331_driver,
		[CONTROLLER_ROCKER] = &rocker_driver,
		[CONTROLLER_SSD0323] = &ssd0323_driver,
		[CONTROLLER_SSD1306] = &ssd1306_driver,
		[CONTROLLER_SH1106] = &sh1106_driver,
		[CONTROLLER_SSD1327] = &ssd1327_driver,
		[CONTROLLER_SSD1351] = &ssd1351_driver,
		[CONTROLLER_SSD1331_MODULE] = &ssd1331_module_driver,
		[CONTROLLER_SSD1309] = &ssd1309_driver,
		[CONTROLLER_SH1107] = &sh1107_driver,
		[CONTROLLER_SSD1322] = &ssd1322_driver,
	};

	return drivers[part->controller];
}

bool part_has_i2c(const struct part *part)
{
	return part->is_module && driver_of(part)->nop_command;
}

bool part_has_256_colors(const struct part *part)
{
	return driver_of(part)->has_graphics && !part->red_first;
}

int part_ring_width(const struct part *part)
{
	return MAX(driver_of(part)->ring_width, part->geometry.width);
}

bool part_can_scroll(const struct part *part, struct scroll *scroll)
{
	const struct driver *driver = driver_of(part);
	uint64_t step_us;

	if (scroll->direction == SCROLL_STOP)
		return true;
	if (!driver->scroll_step_us || scroll->first_row < 0 || scroll->row_count < 1 ||
	    scroll->row_count > part->geometry.height - scroll->first_row)
		return false;
	step_us = driver->scroll_step_us(part, scroll);
	if (step_us == 0 || step_us > 2 * (uint64_t)scroll->step_us ||
	    2 * step_us < scroll->step_us)
		return false;
	scroll->step_us = step_us;
	return true;
}

/* The leading 1 keeps every result apart from "unknown". */
static uint64_t pack_parameters(const uint8_t *bytes, size_t size)
{
	uint64_t packed = 1;

	for (size_t i = 1; i < size; i++)
		packed = packed << 8 | bytes[i];
	return packed;
}

void controller_send(struct controller *controller, const uint8_t *bytes, size_t size)
{
	controller->sent[bytes[0]] = pack_parameters(bytes, size);
	controller->driver->put_command(controller, bytes, size);
}

bool controller_holds(const struct controller *controller, const uint8_t *bytes, size_t size)
{
	return controller->sent[bytes[0]] == pack_parameters(bytes, size);
}

void controller_set(struct controller *controller, const uint8_t *bytes, size_t size)
{
	if (!controller_holds(controller, bytes, size))
		controller_send(controller, bytes, size);
}

void controller_put_plain_command(struct controller *controller, const uint8_t *bytes, size_t size)
{
	memcpy(outbox_append(controller->outbox, DC_COMMAND, size), bytes, size);
}

void controller_set_plain_light(struct controller *controller, enum power light)
{
	controller_send(controller,
			BYTES(light == POWER_OFF ? SSD0323_DISPLAY_OFF : SSD0323_DISPLAY_ON));
}

static int rated_level(const struct part *part)
{
	return *part_setup_parameters(part, driver_of(part)->level_command);
}

int lighting_share(struct lighting lighting, int full)
{
	return full * lighting_steps(lighting) / (BRIGHTNESS_MAX + 1) / (lighting.dimmed ? 2 : 1);
}

int level_from_setup(struct lighting lighting)
{
	return lighting_share(lighting, rated_level(lighting.part));
}

double drive_from_setup(UNUSED int channel, struct lighting lighting)
{
	return (double)driver_of(lighting.part)->level(lighting) / rated_level(lighting.part);
}

int level_in_sixteenths(struct lighting lighting)
{
	return (lighting_steps(lighting) - 1) / (lighting.dimmed ? 2 : 1);
}

double drive_in_sixteenths(UNUSED int channel, struct lighting lighting)
{
	return (level_in_sixteenths(lighting) + 1.0) / (BRIGHTNESS_MAX + 1);
}

void pack_pairs(uint8_t *restrict bytes, const uint16_t *restrict pixels, size_t count,
		int left_shift)
{
	int right_shift = 4 - left_shift;

	for (size_t i = 0; i < count; i++)
		bytes[i] = (pixels[2 * i] & 0x0F) << left_shift | (pixels[2 * i + 1] & 0x0F)
									  << right_shift;
}

void pack_65k(uint8_t *restrict bytes, const uint16_t *restrict pixels, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		bytes[2 * i] = pixels[i] >> 8;
		bytes[2 * i + 1] = pixels[i];
	}
}
