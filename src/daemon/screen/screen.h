/* SPDX-License-Identifier: MIT */
#pragma once

#include "screen/idle.h"
#include "screen/source.h"

/*
 * All that one panel shows: a stack of layers, of which the highest that holds something is seen.
 * Each layer has a lasting source and, above that, a notice: one with a time limit. Layer 0 is
 * never empty. A screen has no clock and does no I/O; the time that it is given never goes back.
 */

#define LAYER_COUNT 10
#define HOLDING_COUNT (2 * LAYER_COUNT)

/* Where a source goes, and on what terms. */
struct placement {
	int layer;
	uint64_t duration_us; /* NEVER, or it is a notice */
	/* A source can be slow to make. It does not displace one that was asked for later. */
	uint64_t asked_us;
	const void *owner; /* or NULL */
	bool quiet;	   /* it is no use of the panel */
};

/* A layer's lasting source, or its notice. */
struct holding {
	struct source *source; /* NULL if it is empty */
	const void *owner;
	uint64_t asked_us;
	uint64_t until_us;
	struct scroll scroll;
	struct frame *drawing; /* a frame of the source that has been drawn on */
	uint64_t drawing_until_us;
};

struct screen {
	struct geometry geometry;

	/* The user may change these at any time. */
	struct idle_policy idle;
	int rotate;
	enum display_mode mode;
	bool only_256_colors;
	bool offline;

	/* The rest may be read. */
	enum power power;
	int brightness;
	int lasting_brightness; /* the last that had no owner */
	const void *brightness_owner;
	struct holding holdings[HOLDING_COUNT]; /* from the bottom up */
	const struct holding *top;
	struct source *black;
	struct idle_clocks clocks;
	uint64_t changed_us; /* of the picture on top, or 0 if it has only been uncovered */
	uint64_t scroll_since_us;
};

/* Black, and with no idle care. Returns NULL when out of memory. */
struct screen *screen_new(const struct geometry *geometry, uint64_t now_us);
void screen_free(struct screen *screen);
DEFINE_AUTO(struct screen *, screen_free)

/* Each of these counts as use of the panel if it changes what is seen. */

/* Takes a reference to @source; NULL clears the layer. A lasting source ends the layer's notice. */
void screen_put(struct screen *screen, struct source *source, const struct placement *placement,
		uint64_t now_us);
/* Has @draw change the layer's frame, which is black if the layer was empty. The drawing lasts
 * until the source's next frame. Returns 0 or -ENOMEM. */
int screen_draw(struct screen *screen, int layer, bool quiet,
		void (*draw)(struct frame *frame, const void *userdata), const void *userdata,
		uint64_t now_us);
/* Moves what the layer holds now, until that is replaced. */
void screen_scroll(struct screen *screen, int layer, const struct scroll *scroll, uint64_t now_us);

/* Idle care starts over, but for shifting. */
void screen_use(struct screen *screen, uint64_t now_us);
/* All of it does. */
void screen_press(struct screen *screen, uint64_t now_us);
/* Is use, too. */
void screen_set_power(struct screen *screen, enum power power, uint64_t now_us);

/* With an @owner, the lasting level returns when that is dropped. Returns whether the level has
 * changed, which does not count as use. */
bool screen_set_brightness(struct screen *screen, int level, const void *owner);

/* For an owner that goes on changing the picture of layer 0. A claim ends that layer's notice and
 * scrolling, but keeps its picture until screen_replace(), which takes a reference to @source or
 * NULL for black, and changes nothing else. Neither is use. */
void screen_claim(struct screen *screen, const void *owner, uint64_t asked_us, uint64_t now_us);
void screen_replace(struct screen *screen, struct source *source, uint64_t now_us);

/* Takes off all that @owner put there, and returns whether there was anything. */
bool screen_drop_owner(struct screen *screen, const void *owner, uint64_t now_us);
/* Takes off the notices whose time has run out. */
void screen_advance(struct screen *screen, uint64_t now_us);

/* How the panel should look now; the picture lasts until the screen is next changed. next_us is
 * when to advance and look again, and leaves out frames that nobody could see. */
struct idle_outcome screen_look(struct screen *screen, uint64_t now_us, struct look *ret);

/* A bit for each layer that holds something. */
unsigned screen_layers(const struct screen *screen);
/* Whether the lasting source of layer 0 is on top, of a panel that is lit and shows its picture. */
bool screen_shows_base(const struct screen *screen, uint64_t now_us);

static inline int screen_top_layer(const struct screen *screen)
{
	return (int)(screen->top - screen->holdings) / 2;
}

static inline const struct holding *screen_lasting(const struct screen *screen, int layer)
{
	return &screen->holdings[2 * layer];
}

static inline const struct holding *screen_notice(const struct screen *screen, int layer)
{
	return &screen->holdings[2 * layer + 1];
}
