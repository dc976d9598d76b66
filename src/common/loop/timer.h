/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-event.h>

#include "base/clock.h"

/* A one-shot timer, to embed in its owner and not to move. Its callback may free the owner. */
struct timer {
	sd_event_source *source;
	uint64_t deadline_us;
	void (*expired)(void *userdata);
	void *userdata;
};

/* Starts out stopped. Returns 0 or a negative errno; setting it cannot fail afterwards. */
int timer_init(struct timer *timer, sd_event *loop, void (*expired)(void *userdata),
	       void *userdata);
/* Also for a timer that is all zero. */
void timer_destroy(struct timer *timer);

/* NEVER stops it. */
void timer_set(struct timer *timer, uint64_t deadline_us);
void timer_set_after(struct timer *timer, uint64_t delay_us);
/* Only ever brings it forward, which spares a system call when a deadline keeps receding. The
 * callback must expect to be early. */
void timer_set_no_later(struct timer *timer, uint64_t deadline_us);
