/* SPDX-License-Identifier: MIT */
#pragma once

#include "ctl/ctl.h"
#include "ctl/grid.h"
#include "ctl/rgb.h"

/* What "view" knows of one panel. */
struct tile {
	struct ctl_panel panel;
	bool stale;		/* the snapshot must be fetched again */
	struct rgb_image image; /* in @bytes, as bright as it looks */
	uint8_t bytes[3 * FRAME_PIXELS_MAX];
	size_t first_key; /* the index in VIEW_KEYS of its first switch */
};

struct tiles {
	struct tile *items; /* row by row */
	size_t count;
	struct grid grid;
};

/* A key for each switch in turn, as far as they go. */
#define VIEW_KEYS "1234567890abcdefghijklmnoprstuvwxyzABCDEFGHIJKLMNOPRSTUVWXYZ"

/* What is worth saying beside the name: "offline", "off", "dim" or the state. May be "". */
const char *tile_remark(const struct tile *tile);

/* view-sheet.c: appends one PNG of them all. */
int view_sheet(const struct tiles *tiles, struct buffer *png, struct error *error);

/* view-terminal.c */
struct terminal_area {
	int columns;
	int rows; /* 0 for as many as it takes */
	bool true_color;
	bool interactive;
};

/* Appends the lines of one screenful. Each ends with a newline and leaves the colours plain. */
void view_in_terminal(const struct tiles *tiles, const struct terminal_area *area,
		      struct buffer *out);
