/* SPDX-License-Identifier: MIT */
#pragma once

#include "board/wiring.h"
#include "input/keypad.h"
#include "screen/idle.h"

#define SETTINGS_FONTS_MAX 16

struct panel_settings {
	int row; /* its place on the board, from 1; 0 if no panel has one */
	int column;
	int rotate;
	int brightness;
	bool only_256_colors;
	struct key_timing timing;
	struct idle_policy idle;
	bool wake_only; /* a press on a panel that idle care turned off does nothing else */
};

enum kit_dialect {
	KIT_DIALECT_MANUAL,
	KIT_DIALECT_2019,
};

struct kit_settings {
	/* The panels that attribute blocks mean: indexes, or NO_PANEL. The switches are colour
	 * parts. */
	int switch1;
	int switch2;
	int rocker;
	char *port; /* at most one of these two is set */
	char *device;
	enum kit_dialect dialect;
};

/* A whole configuration, checked. */
struct settings {
	struct wiring *wiring;
	struct panel_settings *panels; /* in the order of wiring->panels */
	struct kit_settings kit;
	char *socket; /* NULL for the default */
	char *store;
	char *fonts[SETTINGS_FONTS_MAX + 1]; /* paths and families; ends with NULL */
};

/* Empty, with room for as much as the wiring's limits allow. NULL when out of memory. */
struct settings *settings_new(void);
void settings_free(struct settings *settings);
DEFINE_AUTO(struct settings *, settings_free)

/* Whether a board that runs on @a can go on under @b. */
bool wiring_equal(const struct wiring *a, const struct wiring *b);
