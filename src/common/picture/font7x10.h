/* SPDX-License-Identifier: MIT */
#pragma once

#include "picture/color.h"

#define FONT7X10_CELL_WIDTH 8
#define FONT7X10_CELL_HEIGHT 10

/* Paints one whole cell, clipped. Anything but printable ASCII is drawn as a box. */
void font7x10_draw(struct frame *frame, int x, int y, uint32_t character, uint16_t ink,
		   uint16_t paper);

/* Whether a pixel of the cell is ink. Capitals fill the top eight rows. */
bool font7x10_is_ink(uint32_t character, int x, int y);
