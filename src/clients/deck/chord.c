/* SPDX-License-Identifier: MIT */
#include "deck/chord.h"

#include "base/array.h"
#include "base/cleanup.h"

int chord_add(struct chord *chord, unsigned code, struct error *error)
{
	for (int i = 0; i < chord->count; i++)
		if (chord->codes[i] == code)
			return 0;
	if (chord->count == CHORD_KEYS_MAX)
		return error_set(error, ERROR_TOO_LARGE, "at most %d keys go down together",
				 CHORD_KEYS_MAX);
	chord->codes[chord->count++] = code;
	return 0;
}

int chords_add(struct chords *chords, const struct chord *chord, struct error *error)
{
	if (chords->count == CHORDS_MAX)
		return error_set(error, ERROR_TOO_LARGE, "one line types at most %d keystrokes",
				 CHORDS_MAX);
	if (ARRAY_GROW(chords->items, chords->count) < 0)
		return error_no_memory(error);
	chords->items[chords->count++] = *chord;
	return 0;
}

void chords_clear(struct chords *chords)
{
	free(TAKE(chords->items));
	chords->count = 0;
}
