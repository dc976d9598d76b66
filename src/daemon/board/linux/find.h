/* SPDX-License-Identifier: MIT */
#pragma once

#include "board/linux/gpio.h"

/* A line as the kernel has it now. */
struct gpio_place {
	char path[WIRING_PATH_SIZE];
	char chip[GPIO_NAME_SIZE]; /* "gpiochip0" */
	char label[GPIO_NAME_SIZE];
	unsigned offset;
	struct gpio_line_info info;
};

/* Looks through the chips in @directory, passing over those that cannot be read unless the line is
 * on no other. A name or label that fits two is an error: the wrong line could do harm. */
int gpio_find(const char *directory, const struct wiring_line *line, struct gpio_place *ret,
	      struct error *error);

/* Whether @line is a way to spell @place. */
bool gpio_place_is(const struct gpio_place *place, const struct wiring_line *line);
bool gpio_has_chips(const char *directory);
/* The remedy, if the name looks like a slip; else NULL. A line may be named so all the same. */
const char *gpio_typo_hint(const struct wiring_line *line);
