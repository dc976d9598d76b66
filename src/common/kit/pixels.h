/* SPDX-License-Identifier: MIT */
#pragma once

#include "picture/frame.h"

/* Pictures as the kit sends them: row by row, in BGR565 with the high byte first, or for the rocker
 * eight pixels to a byte with the leftmost in the top bit. */

/* The "switch identifier" of a command. */
enum kit_part {
	KIT_STANDARD = 0x53,
	KIT_DISPLAY = 0x54,
	KIT_ROCKER = 0x55,
	KIT_FRAMELESS = 0x56,
};

#define KIT_PART_FIRST KIT_STANDARD
#define KIT_PART_LAST KIT_FRAMELESS
#define KIT_PICTURE_BYTES_MAX (96 * 64 * 2)

const struct geometry *kit_part_geometry(enum kit_part part);
/* The part of that size and depth, upright or on its side; 0 if the kit has none. */
enum kit_part kit_part_of(const struct geometry *geometry);
size_t kit_picture_size(enum kit_part part);

/* From kit_picture_size() bytes. Returns NULL when out of memory. */
struct frame *kit_picture_decode(enum kit_part part, const uint8_t *bytes);
/* Into kit_picture_size() bytes. @frame has a part's geometry. */
void kit_picture_encode(const struct frame *frame, uint8_t *bytes);
