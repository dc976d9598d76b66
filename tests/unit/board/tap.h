/* SPDX-License-Identifier: MIT */
#pragma once

#include <pthread.h>

#include "board/link.h"

#define TAP_EVENTS_MAX 8192

/* A write of a line, or a message to a panel. */
struct event {
	int line;   /* NO_LINE for a message */
	int panel;  /* -1 for a line */
	bool level; /* of the line; for a message, of D/C */
	size_t size;
	uint8_t first_byte;
	uint64_t time_us;
};

/* Faults that the simulator does not offer. */
struct tap_faults {
	unsigned refusals[WIRING_LINES_MAX]; /* so many claims find the line busy */
	bool broken[WIRING_LINES_MAX];	     /* it can be neither set nor claimed */
	bool long_messages_fail[PANELS_MAX];
	int i2c_error;		  /* of those failures; 0 for a missing acknowledgement */
	bool stalled[PANELS_MAX]; /* its messages wait */
};

/* A link that records what passes through it to another. */
struct tap {
	struct link link;
	struct link *inner;
	const struct wiring *wiring;

	pthread_mutex_t lock;
	pthread_cond_t changed;
	struct tap_faults faults;
	bool levels[WIRING_LINES_MAX];
	unsigned failure_count;
	unsigned float_count;
	unsigned waiting_count;
	size_t event_count;
	struct event events[TAP_EVENTS_MAX]; /* later ones are not kept */
};

void tap_init(struct tap *tap, const struct wiring *wiring, struct link *link);

/* Evaluates an expression on the tap's fields under its lock. */
#define TAP(tap, expression)                                    \
	__extension__({                                         \
		pthread_mutex_lock(&(tap)->lock);               \
		long long tap_result = (long long)(expression); \
		pthread_cond_broadcast(&(tap)->changed);        \
		pthread_mutex_unlock(&(tap)->lock);             \
		tap_result;                                     \
	})
