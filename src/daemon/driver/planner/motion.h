/* SPDX-License-Identifier: MIT */
#pragma once

#include "driver/planner/planes.h"

#define SHIFTS_MAX 3
#define PROBE_SLOT_BITS 9
#define BALLOT_SLOT_BITS 10

struct shift {
	int dx;
	int dy;
};

/* Working memory. */
struct motion_search {
	struct probe {
		uint32_t hash;
		uint8_t x;
		uint8_t y;
		bool used;
	} probes[1 << PROBE_SLOT_BITS];
	struct ballot {
		int8_t dx;
		int8_t dy;
		uint16_t votes;
	} ballots[1 << BALLOT_SLOT_BITS];
};

/* Guesses from how far away the content of the wrong pixels can be had in @shown. Returns the
 * number of guesses, which come with the likeliest first. */
int motion_find(struct motion_search *search, const struct plane *shown, const struct plane *wanted,
		const struct mask *wrong, struct rect bounds, struct shift ret[SHIFTS_MAX]);
