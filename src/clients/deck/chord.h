/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

#define CHORD_KEYS_MAX 8
/* Of one action. */
#define CHORDS_MAX 1024

/* Keys of a keyboard that go down in this order, by their codes in Linux. */
struct chord {
	uint16_t codes[CHORD_KEYS_MAX];
	int count;
};

/* One after another. All zero is none. */
struct chords {
	struct chord *items;
	size_t count;
};

#define AUTO_CHORDS __attribute__((cleanup(chords_clear)))

/* Does nothing if the chord has the key already. */
int chord_add(struct chord *chord, unsigned code, struct error *error);
int chords_add(struct chords *chords, const struct chord *chord, struct error *error);
void chords_clear(struct chords *chords);
