/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-event.h>

#include "deck/chord.h"

/* Works the keyboard, in order and no faster than a desktop reads: the kernel keeps only about
 * eight chords for a reader, and drops them all when there are more. */
struct typist;

#define TYPIST_BACKLOG_MAX (2 * CHORDS_MAX)

/* The message says how to be allowed to. */
int typist_new(sd_event *loop, struct typist **ret, struct error *error);
/* Types what is left first, for two seconds at most. */
void typist_free(struct typist *typist);

/* Types all or none. With @stays_down, the last is down until typist_let_go(). */
int typist_type(struct typist *typist, const struct chords *chords, bool stays_down,
		struct error *error);
void typist_let_go(struct typist *typist, const struct chord *chord);
