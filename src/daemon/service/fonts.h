/* SPDX-License-Identifier: MIT */
#pragma once

#include "face/fonts.h"

/* A reload replaces the fonts while a job may still be using them. Count on the loop's thread. */
struct shared_fonts {
	struct fonts *fonts;
	unsigned users;
};

/* @names ends with NULL. Returns NULL when out of memory. */
struct shared_fonts *shared_fonts_new(char *const *names);
struct shared_fonts *shared_fonts_ref(struct shared_fonts *shared);
void shared_fonts_unref(struct shared_fonts *shared);
