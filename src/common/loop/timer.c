/* SPDX-License-Identifier: MIT */
#include "loop/timer.h"

#include "base/macro.h"

/* To sd-event, 0 means 250 ms. */
#define ACCURACY_US 1

static int on_time(UNUSED sd_event_source *source, UNUSED uint64_t time_us, void *userdata)
{
	struct timer *timer = userdata;

	timer->deadline_us = NEVER;
	timer->expired(timer->userdata);
	return 0;
}

int timer_init(struct timer *timer, sd_event *loop, void (*expired)(void *userdata), void *userdata)
{
	*timer = (struct timer){ .deadline_us = NEVER, .expired = expired, .userdata = userdata };
	return sd_event_add_time(loop, &timer->source, CLOCK_MONOTONIC, NEVER, ACCURACY_US, on_time,
				 timer);
}

void timer_destroy(struct timer *timer)
{
	timer->source = sd_event_source_disable_unref(timer->source);
}

void timer_set(struct timer *timer, uint64_t deadline_us)
{
	if (deadline_us == timer->deadline_us)
		return;
	timer->deadline_us = deadline_us;
	sd_event_source_set_time(timer->source, deadline_us);
	sd_event_source_set_enabled(timer->source,
				    deadline_us == NEVER ? SD_EVENT_OFF : SD_EVENT_ONESHOT);
}

void timer_set_after(struct timer *timer, uint64_t delay_us)
{
	timer_set(timer, clock_add(clock_now_us(), delay_us));
}

void timer_set_no_later(struct timer *timer, uint64_t deadline_us)
{
	if (deadline_us < timer->deadline_us)
		timer_set(timer, deadline_us);
}
