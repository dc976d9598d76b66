/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdint.h>

#include "base/error.h"

#define CHORD_KEYS_MAX 8

/* Keys of a keyboard that go down in this order, by their codes in Linux. */
struct chord {
	uint16_t codes[CHORD_KEYS_MAX];
	int count;
};

/* Reads "ctrl+F13". Without libevdev, which knows the names, it is ERROR_UNSUPPORTED. */
int chord_parse(const char *text, struct chord *ret, struct error *error);
