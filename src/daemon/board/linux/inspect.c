/* SPDX-License-Identifier: MIT */
#include "board/inspect.h"

#include <fcntl.h>

#include "base/log.h"
#include "base/parse.h"
#include "board/linux/claim.h"
#include "board/linux/node.h"

#define PI_PIN_COUNT 28
/* GPIO0 to GPIO8 and GPIO15 are pulled up, GPIO14 is the console's output, and GPIO18 is SPI1's
 * select. */
#define PI_HIGH_AT_BOOT (0x1FFU | 1U << 14 | 1U << 15 | 1U << 18)

/* Returns -1 for a line that is not on a Raspberry Pi's header. @place may be NULL. */
static int pi_pin(const struct wiring_line *line, const struct gpio_place *place)
{
	const char *label = place ? place->label : line->name;
	int pin = place ? (int)place->offset : line->offset;

	if (!place && line->offset < 0)
		return strncmp(line->name, "GPIO", 4) == 0 &&
				       parse_int(line->name + 4, 0, PI_PIN_COUNT - 1, &pin, NULL) ==
					       0
			       ? pin
			       : -1;
	if (strncmp(label, "pinctrl-bcm2", strlen("pinctrl-bcm2")) != 0 &&
	    strcmp(label, "pinctrl-rp1") != 0)
		return -1;
	return pin < PI_PIN_COUNT ? pin : -1;
}

static int check_boot_level(const struct wiring_line *line, int pin, struct error *error)
{
	if (line->role != LINE_VCC || pin < 0)
		return 0;
	if (!line->inverted && PI_HIGH_AT_BOOT >> pin & 1)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "GPIO%d is high while a Raspberry Pi boots, which would turn the "
				 "high voltage on; choose one of GPIO22 to GPIO27",
				 pin);
	return 0;
}

static int check_bus_pins(const struct wiring *wiring, int pin, struct error *error)
{
	static const struct {
		const char *bus;
		int clock;
		int data;
	} pins[] = { { "i2c1", 3, 2 }, { "spi0", 11, 10 }, { "spi1", 21, 20 } };

	for (size_t i = 0; i < ARRAY_SIZE(pins); i++)
		for (size_t bus = 0;
		     (pin == pins[i].clock || pin == pins[i].data) && bus < wiring->bus_count;
		     bus++)
			if (strcmp(wiring->buses[bus].name, pins[i].bus) == 0)
				return error_set(error, ERROR_BUSY,
						 "on a Raspberry Pi, GPIO%d carries the %s of %s; "
						 "choose another line",
						 pin, pin == pins[i].clock ? "clock" : "data",
						 pins[i].bus);
	return 0;
}

static int inspect_line(const struct wiring *wiring, int index, const char *directory,
			struct error *error)
{
	const struct wiring_line *line = &wiring->lines[index];
	struct gpio_place place;
	int r, pin;

	if (!directory && gpio_typo_hint(line))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%s\" is taken as the name of a line; if it is none, %s",
				 line->name, gpio_typo_hint(line));
	r = directory ? gpio_try(directory, wiring, index, &place, error) : 0;
	if (r < 0)
		return r;
	pin = pi_pin(line, directory ? &place : NULL);
	r = check_boot_level(line, pin, error);
	return r < 0 ? r : check_bus_pins(wiring, pin, error);
}

static int inspect_device(const struct wiring *wiring, size_t index, struct error *error)
{
	const char *path = wiring->panels[index].device;

	for (size_t i = 0; i < index; i++)
		if (strcmp(wiring->panels[i].device, path) == 0)
			return 0;
	return faccessat(AT_FDCWD, path, R_OK | W_OK, AT_EACCESS) < 0
		       ? node_open_failed(path, -errno, error)
		       : 0;
}

unsigned wiring_inspect(const struct wiring *wiring, const char *directory)
{
	struct error error;
	unsigned count = 0;

	if (directory && !gpio_has_chips(directory))
		directory = NULL;
	for (size_t i = 0; i < wiring->line_count; i++) {
		if (inspect_line(wiring, (int)i, directory, &error) >= 0)
			continue;
		log_warning("%s: warning: %s", wiring->lines[i].origin, error.message);
		count++;
	}
	for (size_t i = 0; directory && i < wiring->panel_count; i++) {
		if (inspect_device(wiring, i, &error) >= 0)
			continue;
		log_warning("[panel %s]: warning: %s", wiring->panels[i].name, error.message);
		count++;
	}
	return count;
}
