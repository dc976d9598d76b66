/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

/* Returns a descriptor, for words of eight bits, or a negative errno. */
int spidev_open(const char *path, int mode, struct error *error);
/* The mode belongs to the device, so it changes for all who have that open. */
int spidev_set_mode(int fd, int mode);
/* One message of one transfer: the kernel pads each transfer before it checks their sum. */
int spidev_write(int fd, uint32_t clock_hz, const uint8_t *bytes, size_t size, bool keep_selected);
/* The module's bufsiz. A controller may take less. */
size_t spidev_message_max(void);
