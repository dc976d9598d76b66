/* SPDX-License-Identifier: MIT */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "board/link.h"

enum pin_state {
	PIN_LOW,
	PIN_HIGH,
	PIN_UNCLAIMED,
};

/* An output line that remembers its level. Any thread may use it. */
struct pin {
	struct link *link;
	int line;
	atomic_int state;

	pthread_mutex_t lock;
	pthread_cond_t released;
	unsigned next_turn;
	unsigned turn;
};

void pin_init(struct pin *pin, struct link *link, int line);
/* Gives the line back, at the level that it has. */
void pin_destroy(struct pin *pin);

/* Gives the line back undriven. */
void pin_float(struct pin *pin);

static inline enum pin_state pin_state(struct pin *pin)
{
	return atomic_load(&pin->state);
}

/* Does nothing if the line has that level. Claims it if need be, and afresh if it cannot be set,
 * since its chip may have been unplugged. A failure leaves it unclaimed. */
int pin_drive(struct pin *pin, bool level, struct error *error);

/* Those who share a line take turns with it, in the order in which they ask. */
void pin_begin_turn(struct pin *pin);
void pin_end_turn(struct pin *pin);
