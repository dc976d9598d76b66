/* SPDX-License-Identifier: MIT */
#pragma once

#include "driver/outbox.h"
#include "driver/planner.h"
#include "driver/wanted.h"

/*
 * What one panel is known to show, and the bytes that turn that into what is wanted. It has no
 * clock and never sleeps. Each call that sends ends with chip select released and returns 0 or
 * the outbox's failure, after which the panel needs a reset before it can be trusted.
 */
struct display;

struct display_progress {
	uint32_t settle_us; /* 0: the update is complete. Else send nothing for this long */
	uint32_t light_us;  /* the display was turned on, and takes this long to light */
};

struct display_options {
	int max_contrast;
	bool swap_colors;
};

/* Takes the panel to be just out of reset. Returns NULL when out of memory. */
struct display *display_new(const struct part *part, struct display_options options,
			    struct outbox *outbox);
void display_free(struct display *display);
DEFINE_AUTO(struct display *, display_free)

/* Sends as much of an update as can go without a wait. Call it again with the same @wanted,
 * unchanged, until the update is complete. Never allocates. */
int display_update(struct display *display, const struct wanted *wanted, struct planner *planner,
		   const struct cost_model *cost, struct display_progress *ret);

/* Makes the next update send set-up and picture again, to undo a glitch. A panel that is lit
 * does not blink, so one of NKK's colour parts is not sent its brightness, and one that scrolls is
 * left alone. */
void display_doubt(struct display *display);

/* The same after a failure, for a part that is not reset for one. */
void display_start_over(struct display *display);
/* For a part on I2C: sends what changes nothing, to learn whether it still answers. */
int display_probe(struct display *display);

/* Turns the display off, even in the middle of an update, ready to lose its power or be reset.
 * The next update starts from nothing. */
int display_park(struct display *display);

/* The same for a module in an unknown state. It tries several times. */
int display_darken(struct display *display);
/* Tries the connection with all that a set-up sends, assuming nothing, and leaves it parked. */
int display_rehearse(struct display *display, const struct frame *frame);

/* Also true if a failure has left it in doubt. */
bool display_may_be_lit(const struct display *display);
/* For after a reset. */
void display_forget(struct display *display);
