/* SPDX-License-Identifier: MIT */
#pragma once

#include "deck/keymap.h"

/* Appends the chords of "ctrl+c, ctrl+v". Without libevdev, which knows the names, it is
 * ERROR_UNSUPPORTED. @keymap adds characters and X's names, and may be NULL. @ret_doubt is set
 * only for a name that is seldom what was meant. */
int key_names_parse(const char *text, const struct keymap *keymap, struct chords *out,
		    const char **ret_doubt, struct error *error);
