/* SPDX-License-Identifier: MIT */
#include "tap.h"

#include "base/clock.h"

#define SHORT_MESSAGE_MAX 64

static void unlock(struct tap *tap)
{
	pthread_mutex_unlock(&tap->lock);
}
DEFINE_AUTO(struct tap *, unlock)

static struct tap *lock(struct link *link)
{
	struct tap *tap = (struct tap *)link;

	pthread_mutex_lock(&tap->lock);
	return tap;
}

static void record(struct tap *tap, struct event event)
{
	event.time_us = clock_now_us();
	if (tap->event_count < TAP_EVENTS_MAX)
		tap->events[tap->event_count++] = event;
}

static void record_level(struct tap *tap, int line, bool level)
{
	tap->levels[line] = level;
	record(tap, (struct event){ .line = line, .panel = -1, .level = level });
}

static int output_open(struct link *link, int line, bool level, struct error *error)
{
	AUTO(unlock) struct tap *tap = lock(link);

	if (tap->faults.broken[line])
		return error_set(error, ERROR_FAILED, "line %d is broken", line);
	if (tap->faults.refusals[line] > 0) {
		tap->faults.refusals[line]--;
		return error_set(error, ERROR_BUSY, "line %d is in use", line);
	}
	record_level(tap, line, level);
	return tap->inner->ops->output_open(tap->inner, line, level, error);
}

static int output_set(struct link *link, int line, bool level)
{
	AUTO(unlock) struct tap *tap = lock(link);

	if (tap->faults.broken[line])
		return -EIO;
	record_level(tap, line, level);
	return tap->inner->ops->output_set(tap->inner, line, level);
}

static struct link *inner(struct link *link)
{
	return ((struct tap *)link)->inner;
}

static void line_close(struct link *link, int line)
{
	inner(link)->ops->line_close(inner(link), line);
}

static void output_float(struct link *link, int line)
{
	TAP((struct tap *)link, ((struct tap *)link)->float_count++);
	inner(link)->ops->output_float(inner(link), line);
}

static int device_open(struct link *link, int panel, size_t *ret_message_max, struct error *error)
{
	return inner(link)->ops->device_open(inner(link), panel, ret_message_max, error);
}

static bool let_through(struct link *link, int panel, bool is_data, const uint8_t *bytes,
			size_t size)
{
	AUTO(unlock) struct tap *tap = lock(link);

	tap->waiting_count++;
	while (tap->faults.stalled[panel])
		pthread_cond_wait(&tap->changed, &tap->lock);
	tap->waiting_count--;
	if (tap->faults.long_messages_fail[panel] && size > SHORT_MESSAGE_MAX) {
		tap->failure_count++;
		return false;
	}
	record(tap, (struct event){ NO_LINE, panel, is_data, size, size > 0 ? bytes[0] : 0 });
	return true;
}

static int spi_write(struct link *link, int panel, const uint8_t *bytes, size_t size, bool keep)
{
	struct tap *tap = (struct tap *)link;

	if (!let_through(link, panel, TAP(tap, tap->levels[tap->wiring->panels[panel].dc]), bytes,
			 size))
		return -EIO;
	return inner(link)->ops->spi_write(inner(link), panel, bytes, size, keep);
}

static int i2c_write(struct link *link, int panel, uint8_t control, const uint8_t *bytes,
		     size_t size)
{
	struct tap *tap = (struct tap *)link;

	if (!let_through(link, panel, control, bytes, size))
		return -(int)TAP(tap, tap->faults.i2c_error ? tap->faults.i2c_error : EREMOTEIO);
	return inner(link)->ops->i2c_write(inner(link), panel, control, bytes, size);
}

static void device_close(struct link *link, int panel)
{
	inner(link)->ops->device_close(inner(link), panel);
}

void tap_init(struct tap *tap, const struct wiring *wiring, struct link *link)
{
	static const struct link_ops ops = {
		.output_open = output_open,
		.output_set = output_set,
		.output_float = output_float,
		.line_close = line_close,
		.device_open = device_open,
		.spi_write = spi_write,
		.i2c_write = i2c_write,
		.device_close = device_close,
	};

	tap->link.ops = &ops;
	tap->inner = link;
	tap->wiring = wiring;
	pthread_mutex_init(&tap->lock, NULL);
	pthread_cond_init(&tap->changed, NULL);
}
