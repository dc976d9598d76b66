/* SPDX-License-Identifier: MIT */
#pragma once

#include "deck/chord.h"

/* Which keys give which characters, on one of the desktop's keyboard layouts. */
struct keymap;

#define KEYBOARD_LAYOUT_SIZE 64
#define NO_TYPING_MESSAGE "this build cannot type keys; rebuild with -Devdev=enabled"

/* @layout is XKB's name, such as "de" or "de(nodeadkeys)". Without libxkbcommon it is
 * ERROR_UNSUPPORTED. */
int keymap_new(const char *layout, struct keymap **ret, struct error *error);
void keymap_free(struct keymap *keymap);

/* The keys that give one character, or what X calls @name, in one stroke; or NULL. */
const struct chord *keymap_find(const struct keymap *keymap, const char *name);
/* Appends the strokes that type @text. The message names a character that the layout lacks. */
int keymap_spell(const struct keymap *keymap, const char *text, struct chords *out,
		 struct error *error);
