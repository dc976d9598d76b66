/* SPDX-License-Identifier: MIT */
#pragma once

#include "picture/scaler.h"

/* As much as a JPEG can hold. Of a PNG's EXIF data no more is kept. */
#define EXIF_BYTES_MAX (64 * KIB)

/* Whether it starts with the mark that tells it from a JPEG's other data. */
bool exif_is_marked(const uint8_t *exif, size_t size);

/* A picture that is stored at this size, turned as @exif says, with or without the mark. Data that
 * is empty or damaged turns nothing. */
struct picture_shape exif_shape(const uint8_t *exif, size_t size, int64_t width, int64_t height);
