/* SPDX-License-Identifier: MIT */
#pragma once

#include "board/linux/find.h"

/* Finds a line of @wiring among the chips in @directory and requests it. A chip that cannot pull
 * an input gives it without, and a warning. Messages start with the line's origin. */
int gpio_claim(const char *directory, const struct wiring *wiring, int line, enum gpio_use use,
	       struct gpio_line **ret, struct error *error);
/* Fails as gpio_claim() would, but requests nothing. A line that oledd holds counts as free, and
 * messages lack the origin. */
int gpio_try(const char *directory, const struct wiring *wiring, int line, struct gpio_place *ret,
	     struct error *error);
