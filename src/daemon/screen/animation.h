/* SPDX-License-Identifier: MIT */
#pragma once

#include "screen/source.h"

/* A source that plays pictures in turn. It skips late frames, so nothing drifts. */

/* @loops is 0 for ever; after them the last frame stays. Returns NULL when out of memory. */
struct source *animation_new(unsigned loops);
/* Takes @frame on success. @duration_us is not 0. It needs one frame before it starts. */
int animation_add(struct source *source, struct frame *frame, uint64_t duration_us);
