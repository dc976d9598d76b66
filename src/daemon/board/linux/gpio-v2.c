/* SPDX-License-Identifier: MIT */
#include <gpiod.h>

#include "board/linux/gpio.h"

#define CHIP(chip) ((struct gpiod_chip *)(chip))

struct gpio_line {
	struct gpiod_line_request *request;
	struct gpiod_edge_event_buffer *events;
	unsigned offset;
};

DEFINE_AUTO(struct gpiod_chip *, gpiod_chip_close)
DEFINE_AUTO(struct gpiod_chip_info *, gpiod_chip_info_free)
DEFINE_AUTO(struct gpiod_line_info *, gpiod_line_info_free)
DEFINE_AUTO(struct gpiod_line_settings *, gpiod_line_settings_free)
DEFINE_AUTO(struct gpiod_line_config *, gpiod_line_config_free)
DEFINE_AUTO(struct gpiod_request_config *, gpiod_request_config_free)

int gpio_chip_open(const char *path, struct gpio_chip **ret, struct gpio_chip_info *ret_info)
{
	AUTO(gpiod_chip_close) struct gpiod_chip *chip = gpiod_chip_open(path);
	AUTO(gpiod_chip_info_free) struct gpiod_chip_info *info = NULL;

	info = chip ? gpiod_chip_get_info(chip) : NULL;
	if (!info)
		return -errno;
	gpio_copy_name(ret_info->label, gpiod_chip_info_get_label(info));
	ret_info->line_count = gpiod_chip_info_get_num_lines(info);
	*ret = (struct gpio_chip *)TAKE(chip);
	return 0;
}

int gpio_chip_describe_line(struct gpio_chip *chip, unsigned offset, struct gpio_line_info *ret)
{
	AUTO(gpiod_line_info_free) struct gpiod_line_info *info = NULL;

	info = gpiod_chip_get_line_info(CHIP(chip), offset);
	if (!info)
		return -errno;
	gpio_copy_name(ret->name, gpiod_line_info_get_name(info));
	gpio_copy_name(ret->holder, gpiod_line_info_get_consumer(info));
	ret->used = gpiod_line_info_is_used(info);
	return 0;
}

void gpio_chip_close(struct gpio_chip *chip)
{
	gpiod_chip_close(CHIP(chip));
}

static enum gpiod_line_value value_of(bool level)
{
	return level ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

/* The setters fail only for values outside their enums. */
static void describe_use(struct gpiod_line_settings *settings, enum gpio_use use)
{
	if (use < GPIO_INPUT) {
		gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_OUTPUT);
		gpiod_line_settings_set_output_value(settings, value_of(use != GPIO_OUTPUT_LOW));
	} else {
		gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_INPUT);
		gpiod_line_settings_set_edge_detection(settings, GPIOD_LINE_EDGE_BOTH);
	}
	if (use == GPIO_OPEN_DRAIN || use == GPIO_OPEN_DRAIN_PULLED_UP)
		gpiod_line_settings_set_drive(settings, GPIOD_LINE_DRIVE_OPEN_DRAIN);
	if (use == GPIO_INPUT_PULLED_UP || use == GPIO_OPEN_DRAIN_PULLED_UP)
		gpiod_line_settings_set_bias(settings, GPIOD_LINE_BIAS_PULL_UP);
	else if (use == GPIO_INPUT_PULLED_DOWN)
		gpiod_line_settings_set_bias(settings, GPIOD_LINE_BIAS_PULL_DOWN);
}

static int request(struct gpio_line *line, struct gpiod_chip *chip, enum gpio_use use)
{
	AUTO(gpiod_line_settings_free) struct gpiod_line_settings *settings = NULL;
	AUTO(gpiod_line_config_free) struct gpiod_line_config *lines = NULL;
	AUTO(gpiod_request_config_free) struct gpiod_request_config *config = NULL;

	settings = gpiod_line_settings_new();
	lines = gpiod_line_config_new();
	config = gpiod_request_config_new();
	if (!settings || !lines || !config)
		return -ENOMEM;
	describe_use(settings, use);
	if (gpiod_line_config_add_line_settings(lines, &line->offset, 1, settings) < 0)
		return -errno;
	gpiod_request_config_set_consumer(config, GPIO_CONSUMER);
	line->request = gpiod_chip_request_lines(chip, config, lines);
	return line->request ? 0 : -errno;
}

int gpio_line_request(const char *chip_path, unsigned offset, enum gpio_use use,
		      struct gpio_line **ret)
{
	AUTO(gpiod_chip_close) struct gpiod_chip *chip = gpiod_chip_open(chip_path);
	AUTO(gpio_line_release) struct gpio_line *line = NULL;
	int r;

	if (!chip)
		return -errno;
	line = calloc(1, sizeof(*line));
	if (!line)
		return -ENOMEM;
	line->offset = offset;
	line->events = gpiod_edge_event_buffer_new(1);
	r = line->events ? request(line, chip, use) : -ENOMEM;
	if (r < 0)
		return r;
	*ret = TAKE(line);
	return 0;
}

void gpio_line_release(struct gpio_line *line)
{
	if (line->request)
		gpiod_line_request_release(line->request);
	gpiod_edge_event_buffer_free(line->events);
	free(line);
}

int gpio_line_set(struct gpio_line *line, bool level)
{
	int r = gpiod_line_request_set_value(line->request, line->offset, value_of(level));

	return r < 0 ? -errno : 0;
}

int gpio_line_get(struct gpio_line *line)
{
	enum gpiod_line_value value = gpiod_line_request_get_value(line->request, line->offset);

	return value == GPIOD_LINE_VALUE_ERROR ? -errno : value == GPIOD_LINE_VALUE_ACTIVE;
}

int gpio_line_fd(struct gpio_line *line)
{
	return gpiod_line_request_get_fd(line->request);
}

int gpio_line_read_edge(struct gpio_line *line, struct link_edge *ret)
{
	struct gpiod_edge_event *event;

	if (gpiod_line_request_read_edge_events(line->request, line->events, 1) < 0)
		return -errno;
	event = gpiod_edge_event_buffer_get_event(line->events, 0);
	ret->level = gpiod_edge_event_get_event_type(event) == GPIOD_EDGE_EVENT_RISING_EDGE;
	ret->time_us = gpiod_edge_event_get_timestamp_ns(event) / 1000;
	return 0;
}
