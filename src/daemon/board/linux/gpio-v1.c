/* SPDX-License-Identifier: MIT */
#include <gpiod.h>

#include "base/clock.h"
#include "board/linux/gpio.h"

/* Our types are the library's. A line keeps its chip open, since closing that would release it. */
#define CHIP(chip) ((struct gpiod_chip *)(chip))
#define LINE(line) ((struct gpiod_line *)(line))

DEFINE_AUTO(struct gpiod_chip *, gpiod_chip_close)

int gpio_chip_open(const char *path, struct gpio_chip **ret, struct gpio_chip_info *ret_info)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);

	if (!chip)
		return -errno;
	gpio_copy_name(ret_info->label, gpiod_chip_label(chip));
	ret_info->line_count = gpiod_chip_num_lines(chip);
	*ret = (struct gpio_chip *)chip;
	return 0;
}

int gpio_chip_describe_line(struct gpio_chip *chip, unsigned offset, struct gpio_line_info *ret)
{
	struct gpiod_line *line = gpiod_chip_get_line(CHIP(chip), offset);

	if (!line)
		return -errno;
	gpio_copy_name(ret->name, gpiod_line_name(line));
	gpio_copy_name(ret->holder, gpiod_line_consumer(line));
	ret->used = gpiod_line_is_used(line);
	return 0;
}

void gpio_chip_close(struct gpio_chip *chip)
{
	gpiod_chip_close(CHIP(chip));
}

static int request(struct gpiod_line *line, enum gpio_use use)
{
	int flags = use == GPIO_INPUT_PULLED_UP || use == GPIO_OPEN_DRAIN_PULLED_UP
			    ? GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP
		    : use == GPIO_INPUT_PULLED_DOWN ? GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN
						    : 0;

	if (use == GPIO_OUTPUT_LOW || use == GPIO_OUTPUT_HIGH)
		return gpiod_line_request_output(line, GPIO_CONSUMER, use == GPIO_OUTPUT_HIGH);
	if (use < GPIO_INPUT)
		return gpiod_line_request_output_flags(
			line, GPIO_CONSUMER, flags | GPIOD_LINE_REQUEST_FLAG_OPEN_DRAIN, 1);
	return gpiod_line_request_both_edges_events_flags(line, GPIO_CONSUMER, flags);
}

int gpio_line_request(const char *chip_path, unsigned offset, enum gpio_use use,
		      struct gpio_line **ret)
{
	AUTO(gpiod_chip_close) struct gpiod_chip *chip = gpiod_chip_open(chip_path);
	struct gpiod_line *line = chip ? gpiod_chip_get_line(chip, offset) : NULL;

	if (!line || request(line, use) < 0)
		return -errno;
	take_pointer(&chip);
	*ret = (struct gpio_line *)line;
	return 0;
}

void gpio_line_release(struct gpio_line *line)
{
	gpiod_chip_close(gpiod_line_get_chip(LINE(line)));
}

int gpio_line_set(struct gpio_line *line, bool level)
{
	return gpiod_line_set_value(LINE(line), level) < 0 ? -errno : 0;
}

int gpio_line_get(struct gpio_line *line)
{
	int level = gpiod_line_get_value(LINE(line));

	return level < 0 ? -errno : level;
}

int gpio_line_fd(struct gpio_line *line)
{
	return gpiod_line_event_get_fd(LINE(line));
}

int gpio_line_read_edge(struct gpio_line *line, struct link_edge *ret)
{
	struct gpiod_line_event event;

	if (gpiod_line_event_read(LINE(line), &event) < 0)
		return -errno;
	ret->level = event.event_type == GPIOD_LINE_EVENT_RISING_EDGE;
	ret->time_us = event.ts.tv_sec * US_PER_SECOND + event.ts.tv_nsec / 1000;
	return 0;
}
