/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

/* The little of Unicode that a label needs. */

#define NO_BREAK_SPACE 0x00A0
#define SOFT_HYPHEN 0x00AD
#define ZERO_WIDTH_SPACE 0x200B

/* What sort of font a character wants, and what sort a font is. */
enum repertoire {
	REPERTOIRE_TEXT,
	REPERTOIRE_EMOJI,
	REPERTOIRE_ICONS, /* in the areas for private use */
};

/* Where a line may end. Each allows what those before it do. */
enum breaking {
	BREAK_GIVEN, /* only where the text has a line end */
	BREAK_WORDS,
	BREAK_PUNCTUATION,
	BREAK_ANYWHERE,
};

/* Decodes UTF-8 into @ret, which has room for strlen(@text) characters, and returns their number.
 * Letters are joined with their accents, every kind of line end becomes '\n', and controls and
 * what trails are dropped. */
int characters_decode(const char *text, uint32_t *ret, struct error *error);

/* A line end, or a space at which a line may end. */
bool character_is_blank(uint32_t character);
/* It has no glyph, but may steer its neighbours: a joiner, a direction mark, a selector. */
bool character_is_invisible(uint32_t character);
bool character_is_accent(uint32_t character);
bool character_is_private(uint32_t character);
/* Whether a line may end between the two. */
bool characters_may_part(uint32_t before, uint32_t after, enum breaking breaking);

/* How many of the @count characters, from the first, must come from one font: a letter and its
 * accents, or an emoji sequence. */
int characters_cluster_length(const uint32_t *characters, int count);
/* The same for a word, in the scripts whose letters depend on each other; else a cluster. */
int characters_word_length(const uint32_t *characters, int count);
enum repertoire characters_repertoire(const uint32_t *cluster, int count);
/* The Debian package that is most likely to have a font for it, or NULL. */
const char *characters_package(const uint32_t *cluster, int count);

/* The one character for @letter followed by @accent, or 0. */
uint32_t character_compose(uint32_t letter, uint32_t accent);
/* The reverse, but for Hangul. Returns false if there is no such pair. */
bool character_decompose(uint32_t character, uint32_t *ret_letter, uint32_t *ret_accent);
