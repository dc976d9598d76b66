/* SPDX-License-Identifier: MIT */
#include "board/link.h"

#include <fcntl.h>

#include "base/clock.h"
#include "board/linux/claim.h"
#include "board/linux/i2cdev.h"
#include "board/linux/spidev.h"

/* Each element is used by one thread at a time, so there is no lock. */
struct linux_link {
	struct link link;
	const struct wiring *wiring;
	struct gpio_line *lines[WIRING_LINES_MAX];
	int device_fds[PANELS_MAX];
	bool smbus_only[PANELS_MAX];
	/* Panels that share a device may differ in mode. The first of them stands for it. */
	int device_of[PANELS_MAX];
	int device_modes[PANELS_MAX];
};

static struct linux_link *self(struct link *link)
{
	return (struct linux_link *)link;
}

/* From the level at the part to the level at the pin, or back. */
static bool translate(struct link *link, int line, bool level)
{
	return level != self(link)->wiring->lines[line].inverted;
}

static int claim(struct link *link, int line, enum gpio_use use, struct error *error)
{
	return gpio_claim(DEVICE_DIRECTORY, self(link)->wiring, line, use, &self(link)->lines[line],
			  error);
}

static void line_close(struct link *link, int line)
{
	if (self(link)->lines[line])
		gpio_line_release(TAKE(self(link)->lines[line]));
}

static int output_open(struct link *link, int line, bool level, struct error *error)
{
	/* A Raspberry Pi would pull a row that is let go down, and its columns half way with it. */
	if (self(link)->wiring->lines[line].role == LINE_ROW)
		return level ? claim(link, line, GPIO_OPEN_DRAIN_PULLED_UP, error) : -EINVAL;
	return claim(link, line, translate(link, line, level) ? GPIO_OUTPUT_HIGH : GPIO_OUTPUT_LOW,
		     error);
}

static int output_set(struct link *link, int line, bool level)
{
	struct gpio_line *output = self(link)->lines[line];

	return output ? gpio_line_set(output, translate(link, line, level)) : -EBADF;
}

static void output_float(struct link *link, int line)
{
	line_close(link, line);
	if (claim(link, line, GPIO_INPUT, NULL) == 0)
		line_close(link, line);
}

static int input_open(struct link *link, int line, struct error *error)
{
	bool up = translate(link, line, true);
	int r = claim(link, line, up ? GPIO_INPUT_PULLED_UP : GPIO_INPUT_PULLED_DOWN, error), fd;

	if (r < 0)
		return r;
	fd = gpio_line_fd(self(link)->lines[line]);
	if (fcntl(fd, F_SETFL, O_NONBLOCK) == 0)
		return fd;
	r = error_set(error, ERROR_FAILED, "%s: cannot watch the line: %s",
		      self(link)->wiring->lines[line].origin, strerror(errno));
	line_close(link, line);
	return r;
}

static int input_read_edge(struct link *link, int line, struct link_edge *ret)
{
	struct gpio_line *input = self(link)->lines[line];
	struct link_edge edge;
	int r = input ? gpio_line_read_edge(input, &edge) : -EBADF;
	uint64_t now_us = clock_now_us();

	if (r < 0)
		return r == -EAGAIN ? 0 : r;
	ret->level = translate(link, line, edge.level);
	/* Before Linux 5.7 edges bore the time of day. */
	ret->time_us = MIN(edge.time_us, now_us);
	return 1;
}

static int input_get(struct link *link, int line)
{
	struct gpio_line *input = self(link)->lines[line];
	int level = input ? gpio_line_get(input) : -EBADF;

	return level < 0 ? level : translate(link, line, level);
}

static int *device_mode(struct link *link, int panel)
{
	return &self(link)->device_modes[self(link)->device_of[panel]];
}

static int device_open(struct link *link, int panel, size_t *ret_message_max, struct error *error)
{
	const struct wiring_panel *wiring = &self(link)->wiring->panels[panel];
	int fd = wiring->i2c_address ? i2cdev_open(wiring->device, wiring->i2c_address,
						   &self(link)->smbus_only[panel], error)
				     : spidev_open(wiring->device, wiring->spi_mode, error);

	if (fd < 0)
		return fd;
	self(link)->device_fds[panel] = fd;
	*device_mode(link, panel) = wiring->spi_mode;
	*ret_message_max = wiring->i2c_address ? I2C_PAYLOAD_MAX : spidev_message_max();
	return 0;
}

static int spi_write(struct link *link, int panel, const uint8_t *bytes, size_t size,
		     bool keep_selected)
{
	const struct wiring_panel *wiring = &self(link)->wiring->panels[panel];
	int fd = self(link)->device_fds[panel];

	if (*device_mode(link, panel) != wiring->spi_mode) {
		int r = spidev_set_mode(fd, wiring->spi_mode);

		if (r < 0)
			return r;
		*device_mode(link, panel) = wiring->spi_mode;
	}
	return spidev_write(fd, MIN(wiring->clock_hz, wiring->part->timing.max_clock_hz), bytes,
			    size, keep_selected);
}

static int i2c_write(struct link *link, int panel, uint8_t control, const uint8_t *bytes,
		     size_t size)
{
	return i2cdev_write(self(link)->device_fds[panel], self(link)->smbus_only[panel], control,
			    bytes, size);
}

static void device_close(struct link *link, int panel)
{
	close_and_reset(&self(link)->device_fds[panel]);
}

static void linux_link_free(struct link *link)
{
	for (int i = 0; i < WIRING_LINES_MAX; i++)
		line_close(link, i);
	for (int i = 0; i < PANELS_MAX; i++)
		device_close(link, i);
	free(link);
}

struct link *link_new_linux(const struct wiring *wiring)
{
	static const struct link_ops ops = {
		.output_open = output_open,
		.output_set = output_set,
		.output_float = output_float,
		.input_open = input_open,
		.input_read_edge = input_read_edge,
		.input_get = input_get,
		.line_close = line_close,
		.device_open = device_open,
		.spi_write = spi_write,
		.i2c_write = i2c_write,
		.device_close = device_close,
		.free = linux_link_free,
	};
	struct linux_link *link = calloc(1, sizeof(*link));

	if (!link)
		return NULL;
	link->link.ops = &ops;
	link->wiring = wiring;
	for (int i = 0; i < PANELS_MAX; i++)
		link->device_fds[i] = -1;
	for (size_t i = 0; i < wiring->panel_count; i++)
		while (strcmp(wiring->panels[link->device_of[i]].device,
			      wiring->panels[i].device) != 0)
			link->device_of[i]++;
	return &link->link;
}
