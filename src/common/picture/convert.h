/* SPDX-License-Identifier: MIT */
#pragma once

#include "picture/style.h"

/* @rgb is width x height x 3 bytes, rows from the top. Neither allocates. */
void frame_from_rgb(struct frame *frame, const uint8_t *rgb, const struct style *style);
void frame_to_rgb(const struct frame *frame, uint8_t *rgb);

/* A flat colour, as for a fill or a shape: never dithered, and one of the 256 colours if the style
 * asks for that. */
uint16_t pixel_from_color(struct rgb color, enum pixel_format format, const struct style *style);

/* Moves each pixel of a colour frame to the nearest of the 256 colours. */
void frame_reduce_to_256(struct frame *frame);
