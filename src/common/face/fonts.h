/* SPDX-License-Identifier: MIT */
#pragma once

#include "face/font.h"

/* The fonts that texts are set in, in order of preference. They stay open once they are used. */
struct fonts;

/* @configured are paths or families, and end with NULL; it may be NULL. After them come the
 * system's fonts, unless @only_those. Returns NULL when out of memory. */
struct fonts *fonts_new(const char *const *configured, bool only_those);
/* For one thread alone. */
struct fonts *fonts_ref(struct fonts *fonts);
void fonts_unref(struct fonts *fonts);
DEFINE_AUTO(struct fonts *, fonts_unref)

/* Whether a path or a family can be used. The message starts with @name. */
int fonts_check(const char *name, struct error *error);

/* Any thread may set a text between these two, and has the fonts to itself. */
void fonts_begin(struct fonts *fonts);
void fonts_end(struct fonts *fonts);

/* For a thread that must not wait. Between these two it has the fonts to itself, but only those
 * that are open already. The first returns false if another thread has them, and the second if a
 * text has had to do without one. */
bool fonts_borrow(struct fonts *fonts);
bool fonts_give_back(struct fonts *fonts);

/* What these give is valid until fonts_end(). */

int fonts_find_family(struct fonts *fonts, const char *family, struct font **ret,
		      struct error *error);
/* The best font that has all of the characters; @first, unless that is NULL, if it does. Returns
 * NULL if there is none. A configured pixel font leads a list of its family's other sizes. */
struct font *fonts_find(struct fonts *fonts, struct font *first, const uint32_t *characters,
			int count);
/* The bold font of the same family, if there is one with the characters; else @font. */
struct font *fonts_find_bold(struct fonts *fonts, struct font *font, const uint32_t *characters,
			     int count);
