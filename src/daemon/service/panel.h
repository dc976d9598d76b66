/* SPDX-License-Identifier: MIT */
#pragma once

#include "input/switches.h"
#include "service/content.h"
#include "service/service.h"

#define STATE_NAME_SIZE 64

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
};

/* A press that a client makes. */
struct remote_press {
	struct panel *panel;
	enum switch_id id;
	struct session *holder;	 /* until it releases or leaves */
	struct request *request; /* or until the timer ends this */
	struct timer timer;
};

struct panel {
	struct service *service;
	uint64_t id; /* never used for another */
	int index;
	char name[WIRING_NAME_SIZE];
	const struct part *part;
	struct panel_settings settings;
	struct geometry geometry; /* as mounted */

	struct content content;
	char state[STATE_NAME_SIZE];
	struct look look; /* as clients set it, before idle care */
	struct panel_status status;

	uint64_t active_us;
	uint64_t content_changed_us;
	struct timer timer;
	struct wanted submitted; /* its frame is @output */
	struct frame *output;
	uint64_t serial;
	enum panel_health health;
	char offline_reason[sizeof(((struct error *)0)->message)];
	unsigned loads_pending;

	struct switches *switches; /* NULL while there is no board */
	struct remote_press remote[SWITCH_COUNT];
	bool waking[SWITCH_COUNT]; /* this press only woke the panel */

	struct wear *wear;
	int max_contrast;
	uint64_t wear_counted_us;
	bool wearing; /* the submitted picture is on the glass */
};

/* Shows the test card. */
int panel_new(struct service *service, const struct wiring_panel *wiring,
	      const struct panel_settings *settings, struct panel **ret);
void panel_free(struct panel *panel);
/* For a reload. Of what clients can set, only a changed setting overrides them. */
void panel_configure(struct panel *panel, const struct panel_settings *settings);

/* Joins the service's new board, or leaves the old one. */
int panel_attach(struct panel *panel);
void panel_detach(struct panel *panel);
/* As panel_update(), but sync then waits for the glass even if nothing has changed. */
void panel_submit_again(struct panel *panel);
/* Takes in the board's report. */
void panel_check_health(struct panel *panel);

/* Call after changing the look. Sends it to the board, and emits the events that follow. */
void panel_update(struct panel *panel);
/* Call after changing the content's pixels instead. @address is that of a stored picture, or 0. */
void panel_update_content(struct panel *panel, int address);
/* A client or a finger is using the panel: idle care starts over at the next update. */
void panel_mark_active(struct panel *panel);

void panel_set_brightness(struct panel *panel, int level);
/* A name or a decimal address; "" for none. Emits EVENT_STATE unless it was "" and stays so. */
void panel_set_state(struct panel *panel, const char *state);
/* Brackets the loading of a picture that the panel should be showing already: sync waits for it. */
void panel_begin_load(struct panel *panel);
void panel_end_load(struct panel *panel);

/* How many different pixels it can show now. */
int panel_color_count(const struct panel *panel);
/* Lasts until any panel is next updated. */
const struct frame *panel_snapshot(struct panel *panel);
/* Brings the wear record up to now. */
void panel_count_wear(struct panel *panel);
