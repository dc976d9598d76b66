/* SPDX-License-Identifier: MIT */
#pragma once

#include "loop/timer.h"
#include "screen/animation.h"
#include "screen/look.h"

/* Who fills a panel: a client, an animation or a state. The last writer wins. */

struct panel;

struct content {
	struct frame *frame;
	struct frame *sketch;
	uint64_t ticket;       /* of the request that last took the panel for good */
	uint64_t timed_ticket; /* and for a time */
	struct animation *animation;
	struct timer animation_timer;

	/* What to return to after content with a time limit. */
	bool returns;
	struct frame *earlier_frame;
	struct animation *earlier_animation;
	struct scroll earlier_scroll;
	struct timer return_timer;
};

int content_init(struct panel *panel);
void content_destroy(struct panel *panel);

/* Takes the panel for a client, for @duration_us or NEVER. @ticket is the request's.
 * If later content has come since the request began, that stays; if it has a time limit, lasting
 * content is what the panel returns to. */
void content_show(struct panel *panel, const struct frame *frame, uint64_t ticket,
		  uint64_t duration_us);
/* A frame of the panel's to prepare content in, so that video allocates none; or NULL. */
struct frame *content_sketch(struct panel *panel);
/* Takes @animation. */
void content_play(struct panel *panel, struct animation *animation, uint64_t ticket,
		  uint64_t duration_us);

/* To draw on top, which leaves a state running: change the pixels, then call content_drawn(). */
struct frame *content_canvas(struct panel *panel);
void content_drawn(struct panel *panel);

/* For the player: a state, or a stored picture alone, takes the panel from whatever a client put
 * there. This is not activity; after a client's request, call panel_mark_active() first. */
void content_yield(struct panel *panel);
/* For the player. @frame suits the panel, or is NULL for black. With an @address, EVENT_PICTURE
 * follows even if no pixel changed. */
void content_show_stored(struct panel *panel, const struct frame *frame, int address);
