/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

/* Returns a descriptor that writes to @address, or a negative errno. @ret_smbus_only tells of an
 * adapter that has only SMBus blocks. */
int i2cdev_open(const char *path, int address, bool *ret_smbus_only, struct error *error);
/* As link_ops.i2c_write(). */
int i2cdev_write(int fd, bool smbus_only, uint8_t control, const uint8_t *bytes, size_t size);
