/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "wear/wear.h"

/* A wear record as a file: see docs/life.md. */

#define WEAR_RECORD_SIZE_MAX (256 * KIB)

/* Appends to @out; returns 0 or -ENOMEM. */
int wear_record_encode(const struct wear *wear, struct buffer *out);
/* Changes @wear only on success. A newer format is ERROR_UNSUPPORTED. */
int wear_record_decode(struct wear *wear, const struct buffer *record, struct error *error);
