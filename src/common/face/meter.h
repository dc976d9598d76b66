/* SPDX-License-Identifier: MIT */
#pragma once

#include "face/face.h"

/* Enough for the widest panel. */
#define TREND_SAMPLES_MAX (FRAME_SIDE_MAX / 2 + 1)

/* What a graph has been given before its own value, the newest first. */
struct trend {
	double samples[TREND_SAMPLES_MAX];
	int count;
};

void trend_add(struct trend *trend, double sample);

/* A meter with its place on a panel. */
struct dial {
	struct meter meter; /* with its colour settled */
	struct rect area;
	double pixel_aspect;
	struct rgb paper;
};

/* Takes the meter's share of @room, and leaves what is free for a label and an icon; all of it if
 * the meter is @alone. */
void dial_place(struct dial *dial, const struct geometry *geometry, bool alone, struct rect *room);
/* Over the paper. @trend may be NULL. */
void dial_paint(const struct dial *dial, const struct trend *trend, struct frame *frame);
