/* SPDX-License-Identifier: MIT */
#pragma once

#include "bridge/upstream.h"
#include "companion/layout.h"

/* What one key shows: a picture, or else a label, which is black when it is empty. */
struct key_content {
	struct buffer rgb;
	int width;
	int height;
	bool is_two_tone; /* the painter's to set */
	char label[16];
	int turn;     /* of the label, in degrees clockwise */
	bool is_lock; /* what lies beneath must not be reached */
};

/* Keeps the keys on a layer that goes when this program does. A key has one request on its way at
 * most, so a daemon that falls behind gets only the newest picture. Set the first three. */
struct painter {
	struct upstream *upstream;
	const struct layout *layout; /* changes only after painter_withdraw() */
	const char *layer;
	bool is_dark;

	struct tile {
		struct painter *painter;
		struct key_content wanted;
		bool is_wanted;
		bool is_stale;
		bool covers; /* the layer may hold something of ours */
		bool is_busy;
		bool has_failed;
		struct buffer payload;
	} tiles[PANELS_MAX];
};

/* Takes the pixels over. */
void painter_show(struct painter *painter, const struct key *key, struct key_content content);
/* Shows black in place of every content, or stops doing so. */
void painter_set_dark(struct painter *painter, bool is_dark);
/* Takes a status event of one panel, and puts a lock back that somebody has cleared away. */
void painter_read_event(struct painter *painter, const struct oledd_event *event);
/* Sends everything again. */
void painter_refresh(struct painter *painter);
/* Uncovers what lies beneath, and frees the pictures. */
void painter_withdraw(struct painter *painter);
