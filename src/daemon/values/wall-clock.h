/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <systemd/sd-event.h>
#include <time.h>

/* The time of day, which can be set, and has zones. */

/* In local time. Too long a result is "". */
void wall_clock_format(const char *format, time_t time, char *ret, size_t size);
bool wall_clock_shows_seconds(const char *format);

/* Rings at whole seconds or minutes, and whenever the system's clock is set. Start all zero. */
struct wall_alarm {
	sd_event_source *source;
	void (*ring)(void *userdata);
	void *userdata;
};

/* Once, at the first multiple of @period after @now; never if that is 0. Returns 0 or a negative
 * errno. */
int wall_alarm_set(struct wall_alarm *alarm, sd_event *loop, time_t now, int period);
