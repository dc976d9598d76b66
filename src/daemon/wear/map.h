/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "wear/wear.h"

/* Appends a PNG of each pixel's most worn channel, enlarged, the way up that a panel with @rotate
 * is mounted, above a scale. Returns 0 or -ENOMEM. */
int wear_map_encode(const struct wear *wear, int rotate, struct buffer *out);
