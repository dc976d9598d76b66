/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The largest picture that a driver appends at once. */
#define OUTBOX_SIZE (96 * 64 * 2)

/* The level of the D/C line. */
enum dc_level {
	DC_COMMAND,
	DC_DATA,
};

/*
 * Gathers the bytes for one panel into runs with one D/C level. A run is held back until it is
 * known whether it is the last inside its chip select. After a failure nothing more is sent, so a
 * driver need not check each command.
 */
struct outbox {
	/* Selects the panel if it is not selected yet, and releases it after the @last run or a
	 * failure. Returns 0 or a negative errno. */
	int (*send)(void *context, enum dc_level level, const uint8_t *bytes, size_t size,
		    bool last);
	void *context;
	/* For send() to set: all was sent, but chip select may have been released in between. */
	bool select_broken;

	int result;
	enum dc_level level;
	size_t size;
	uint8_t bytes[OUTBOX_SIZE];
};

/* Returns room for @size bytes, at most OUTBOX_SIZE, which the caller fills. */
uint8_t *outbox_append(struct outbox *outbox, enum dc_level level, size_t size);
/* Sends what is held back, and ends the chip select. */
void outbox_release(struct outbox *outbox);
/* The same. Returns the first failure since the last call, or 0. */
int outbox_finish(struct outbox *outbox);
