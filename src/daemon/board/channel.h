/* SPDX-License-Identifier: MIT */
#pragma once

#include "board/pin.h"
#include "driver/outbox.h"

/* The wires that carry one panel's bytes. */
struct channel {
	const struct wiring_panel *wiring;
	int panel;
	struct pin *dc;	   /* NULL on I2C */
	struct pin *cs;	   /* NULL: the controller's own */
	struct pin *reset; /* NULL if it has none */
	struct pin *address[DECODER_BITS_MAX];
	size_t message_max;
};

/* @pins has one for each line of @wiring. */
void channel_init(struct channel *channel, const struct wiring *wiring, int panel,
		  struct pin *pins);

/* Puts an outbox on a bus, for one channel at a time. It belongs to the bus's thread. */
struct sender {
	struct link *link;
	struct channel *channel; /* change it only between chip selects */
	struct error error;	 /* of the last failure */
	uint64_t busy_us;

	bool selected;
	const struct channel *stuck; /* one that could be neither deselected nor reset */
	uint32_t idle_decoders;	     /* a bit for each that is known not to be enabled */
	struct outbox outbox;
};

void sender_init(struct sender *sender, struct link *link);

/* These act on sender.channel. */
int sender_open(struct sender *sender);
void sender_close(struct sender *sender);
/* Sends a byte to a part that is in reset, after which the clock rests high as mode 3 needs. */
int sender_raise_clock(struct sender *sender);
/* NKK advises that D/C rest high. */
void sender_rest(struct sender *sender);
