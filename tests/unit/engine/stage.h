/* SPDX-License-Identifier: MIT */
#pragma once

#include "gestures.h"

/* An engine with its values and a clock, driven as the player drives it. */

#define STAGE_PANELS 3

struct stage {
	struct engine *engine;
	struct values *values;
	struct chart *chart;
	uint64_t now_us;
};

extern struct stage stage;

/* The panels are p0, p1 and p2. */
void stage_start(void);
void stage_stop(void);
/* Puts all panels in the first state, and then shows the first page. */
void stage_load(const char *text);
void stage_serve(const char *cues, const void *runner);
void stage_settle(void);
void stage_wait(uint64_t time_us);
void stage_gesture(enum gesture kind, int panel, const char *name);
void stage_set(const char *name, const char *text);

/* "" for none. */
const char *stage_state(int panel);
const char *stage_value(const char *name);
