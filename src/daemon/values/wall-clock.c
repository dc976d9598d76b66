/* SPDX-License-Identifier: MIT */
#include "values/wall-clock.h"

#include <errno.h>
#include <string.h>
#include <sys/timerfd.h>

#include "base/cleanup.h"
#include "base/macro.h"

void wall_clock_format(const char *format, time_t time, char *ret, size_t size)
{
	struct tm local;

	/* The zone may have been changed. */
	tzset();
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
	if (!localtime_r(&time, &local) || strftime(ret, size, format, &local) == 0)
		*ret = '\0';
#pragma GCC diagnostic pop
}

bool wall_clock_shows_seconds(const char *format)
{
	const time_t mid_minute = 1000000050;
	char one[KIB], next[KIB];

	wall_clock_format(format, mid_minute - 1, one, sizeof(one));
	wall_clock_format(format, mid_minute, next, sizeof(next));
	return strcmp(one, next) != 0;
}

static int on_ring(UNUSED sd_event_source *source, int fd, UNUSED uint32_t events, void *userdata)
{
	struct wall_alarm *alarm = userdata;
	uint64_t count;

	if (read(fd, &count, sizeof(count)) > 0 || errno == ECANCELED)
		alarm->ring(alarm->userdata);
	return 0;
}

int wall_alarm_set(struct wall_alarm *alarm, sd_event *loop, time_t now, int period)
{
	struct itimerspec when = { 0 };

	if (period == 0) {
		alarm->source = sd_event_source_disable_unref(alarm->source);
		return 0;
	}
	if (!alarm->source) {
		AUTO_CLOSE int fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);
		int r = fd < 0 ? -errno
			       : sd_event_add_io(loop, &alarm->source, fd, EPOLLIN, on_ring, alarm);

		if (r < 0)
			return r;
		sd_event_source_set_io_fd_own(alarm->source, true);
		TAKE_FD(fd);
	}
	when.it_value.tv_sec = now - now % period + period;
	/* ECANCELED only tells of a step, and the timer is set all the same. */
	if (timerfd_settime(sd_event_source_get_io_fd(alarm->source),
			    TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &when, NULL) < 0 &&
	    errno != ECANCELED)
		return -errno;
	return 0;
}
