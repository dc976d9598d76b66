/* SPDX-License-Identifier: MIT */
#pragma once

#include "picture/frame.h"

/* All of these clip to the frame. Coordinates and sizes lie within +-DRAW_COORDINATE_MAX. */
#define DRAW_COORDINATE_MAX 4096

void draw_line(struct frame *frame, int x1, int y1, int x2, int y2, uint16_t pixel);
void draw_outline(struct frame *frame, struct rect area, uint16_t pixel);
void draw_fill(struct frame *frame, struct rect area, uint16_t pixel);
/* The areas may overlap. */
void draw_copy(struct frame *frame, struct rect area, int to_x, int to_y);
/* As the SSD1331's command does, and the nearest thing on other parts. */
void draw_dim(struct frame *frame, struct rect area);
void draw_progress(struct frame *frame, struct rect area, int percent, uint16_t bar,
		   uint16_t background);

/* ASCII in the built-in font, white and centred, at up to @scale_max times its size. */
void draw_name(struct frame *frame, struct rect area, const char *name, int scale_max);
/* The panel's name and labelled red, green and blue: shows swapped colours, wires and sides. */
void draw_test_card(struct frame *frame, const char *name);
