/* SPDX-License-Identifier: MIT */
#pragma once

#include "board/link.h"

/* The little that is needed of libgpiod, whose versions 1 and 2 have nothing in common: see
 * gpio-v1.c and gpio-v2.c. Levels are electrical. Results are 0 or a negative errno. */

#define GPIO_CONSUMER "oledd"
#define GPIO_NAME_SIZE 32

struct gpio_chip;
struct gpio_line;

struct gpio_chip_info {
	char label[GPIO_NAME_SIZE];
	unsigned line_count;
};

/* Both names may be empty. */
struct gpio_line_info {
	char name[GPIO_NAME_SIZE];
	char holder[GPIO_NAME_SIZE];
	bool used;
};

int gpio_chip_open(const char *path, struct gpio_chip **ret, struct gpio_chip_info *ret_info);
int gpio_chip_describe_line(struct gpio_chip *chip, unsigned offset, struct gpio_line_info *ret);
void gpio_chip_close(struct gpio_chip *chip);
DEFINE_AUTO(struct gpio_chip *, gpio_chip_close)

/* Inputs report both edges. */
enum gpio_use {
	GPIO_OUTPUT_LOW,
	GPIO_OUTPUT_HIGH,
	/* These start let go, and are never driven high. */
	GPIO_OPEN_DRAIN,
	GPIO_OPEN_DRAIN_PULLED_UP,
	GPIO_INPUT,
	GPIO_INPUT_PULLED_UP,
	GPIO_INPUT_PULLED_DOWN,
};

/* Each line is a request of its own, so that threads can use different lines at once. */
int gpio_line_request(const char *chip_path, unsigned offset, enum gpio_use use,
		      struct gpio_line **ret);
void gpio_line_release(struct gpio_line *line);
DEFINE_AUTO(struct gpio_line *, gpio_line_release)

int gpio_line_set(struct gpio_line *line, bool level);
/* Returns the level. */
int gpio_line_get(struct gpio_line *line);
int gpio_line_fd(struct gpio_line *line);
/* Reads one edge from the descriptor, with the kernel's time. */
int gpio_line_read_edge(struct gpio_line *line, struct link_edge *ret);

static inline void gpio_copy_name(char to[GPIO_NAME_SIZE], const char *from)
{
	size_t length = from ? strnlen(from, GPIO_NAME_SIZE - 1) : 0;

	if (length > 0)
		memcpy(to, from, length);
	to[length] = '\0';
}
