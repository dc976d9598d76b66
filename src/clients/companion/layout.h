/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/json-value.h"
#include "base/panel-set.h"
#include "companion/message.h"

/* Of panels without a position. It is the width of Companion's own pages. */
#define LAYOUT_DEFAULT_COLUMNS 8
#define GRID_KEYS_MAX 2000
#define BITMAP_SIDE_MAX 256
#define KEY_NAME_SIZE 33
#define KEY_ADDRESS_SIZE 32

/* How a surface is described: by one square picture size for all keys, or key by key. */
enum form {
	FORM_GRID,
	FORM_MANIFEST,
};

/* A panel, as one of Companion's keys. */
struct key {
	char panel[KEY_NAME_SIZE];
	char switch_name[KEY_NAME_SIZE]; /* the one that presses it; "" for none */
	bool is_rocker;
	bool is_mono;
	int row; /* both from 0 */
	int column;
	int width; /* of its shape, in square pixels */
	int height;
	bool is_pixel_for_pixel; /* that is the panel's own size */
};

struct layout {
	struct key keys[PANELS_MAX]; /* in reading order */
	size_t count;
	int rows;
	int columns;
	int edge; /* of the pictures in FORM_GRID */
};

/* From the daemon's status. */
void layout_read(struct json_object *status, struct layout *ret);
bool layout_equal(const struct layout *a, const struct layout *b);

/* Appends the fields of ADD-DEVICE that describe it, after a space. */
int layout_describe(const struct layout *layout, enum form form, struct buffer *line,
		    struct error *error);
/* The field that names a key to Companion. Returns @ret. */
const char *layout_address(const struct layout *layout, enum form form, const struct key *key,
			   char ret[KEY_ADDRESS_SIZE]);

/* These give NULL if there is no such key. */
const struct key *layout_find_panel(const struct layout *layout, const char *panel);
const struct key *layout_find_addressed(const struct layout *layout, enum form form,
					const struct message *message);

/* The first ten keys that can be pressed stand for 1 to 9 and 0 while the surface is locked. */
bool layout_has_keypad(const struct layout *layout);
/* -1 for a key that is no part of a keypad. The pad is turned clockwise by @turn degrees. */
int layout_digit(const struct layout *layout, const struct key *key, int turn);
