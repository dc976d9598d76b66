/* SPDX-License-Identifier: MIT */
#pragma once

#include "deck/chord.h"

/* A keyboard of our own, through uinput. The kernel lets go of its keys if this process dies. */
struct keyboard;

/* The message says how to be allowed to. */
int keyboard_open(struct keyboard **ret, struct error *error);
void keyboard_close(struct keyboard *keyboard);

/* A key that several chords hold stays down until the last lets go. */
void keyboard_press(struct keyboard *keyboard, const struct chord *chord);
void keyboard_release(struct keyboard *keyboard, const struct chord *chord);
