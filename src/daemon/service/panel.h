/* SPDX-License-Identifier: MIT */
#pragma once

#include "input/switches.h"
#include "screen/screen.h"
#include "service/service.h"

/* What an EVENT_STATUS announces. */
struct panel_status {
	bool online;
	char reason[sizeof(((struct error *)0)->message)];
	int brightness;
	enum power power;
	enum idle_stage idle;
	enum display_mode mode;
	bool only_256_colors;
	enum scroll_direction scroll;
	unsigned layers; /* a bit for each that holds something */
};

/* A screen on the loop and on the board. */
struct panel {
	struct service *service;
	uint64_t id; /* higher than that of any earlier panel */
	int index;
	char name[WIRING_NAME_SIZE];
	const struct part *part;
	struct switch_set switch_set;
	struct panel_settings settings;
	struct geometry geometry; /* as mounted */
	struct screen *screen;
	struct timer timer;

	/* As clients were last told. */
	char state[CHART_NAME_SIZE];
	struct panel_status status;
	struct frame *seen; /* without its scrolling, which is next */
	struct scroll seen_scroll;
	uint64_t seen_scroll_since_us;

	struct wanted submitted; /* its frame is @output */
	struct frame *output;
	uint64_t serial;
	enum panel_health health;
	char offline_reason[sizeof(((struct error *)0)->message)];

	struct switches *switches; /* NULL while there is no board */
	struct press *presses;	   /* see presses.h */

	struct wear *wear;
	int max_contrast;
	uint64_t wear_counted_us;
	bool wearing; /* the submitted picture is on the glass */
};

/* Shows the test card. */
int panel_new(struct service *service, const struct wiring_panel *wiring,
	      const struct panel_settings *settings, struct panel **ret);
void panel_free(struct panel *panel);
/* For a reload. What clients have set stays, unless its setting has changed or now forbids it. The
 * brightness is left to the player, since a deck may have one. */
void panel_configure(struct panel *panel, const struct wiring_panel *wiring,
		     const struct panel_settings *settings);

/* Joins the service's new board, or leaves the old one. @on_gesture is given the panel. */
int panel_attach(struct panel *panel, gesture_fn on_gesture);
void panel_detach(struct panel *panel);
/* As panel_update(), but sync then waits for the part even if nothing has changed. */
void panel_submit_again(struct panel *panel);
/* Takes in the board's report. */
void panel_check_health(struct panel *panel);

/* Call after changing the screen, and after changing them all if there are several. Lets the player
 * follow, sends the result to the board, and emits the events that follow. */
void panel_update(struct panel *panel);
/* The last two alone, for the player's own changes. @address is that of a stored picture, or 0. */
void panel_render(struct panel *panel, unsigned address);

/* How many different pixels it can show now. */
int panel_color_count(const struct panel *panel);
/* Lasts until any panel is next updated. */
const struct frame *panel_snapshot(struct panel *panel);
/* Brings the wear record up to now. */
void panel_count_wear(struct panel *panel);
/* The same for all, and starts to write the records. */
void panels_save_wear(struct service *service);
