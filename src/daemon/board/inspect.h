/* SPDX-License-Identifier: MIT */
#pragma once

#include "board/wiring.h"

/* Holds the wiring against the devices in @directory without driving anything, and logs a warning
 * for each thing that is missing, busy, forbidden or unwise. Where there is no GPIO chip, or
 * @directory is NULL, it goes by the names alone. Returns the number of warnings. */
unsigned wiring_inspect(const struct wiring *wiring, const char *directory);
