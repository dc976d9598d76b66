/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

/* The little of Unicode that a label needs. */

#define ZERO_WIDTH_SPACE 0x200B

/* Decodes UTF-8 into @ret, which has room for strlen(@text) characters, and returns their number.
 * Letters are joined with their accents, every kind of line end becomes '\n', and what is invisible
 * or trails is dropped. */
int characters_decode(const char *text, uint32_t *ret, struct error *error);

/* A line end, or a space at which a line may end. */
bool character_is_blank(uint32_t character);
bool character_is_accent(uint32_t character);
/* Whether a line may end between the two without breaking a word. */
bool characters_may_part(uint32_t before, uint32_t after);

/* The one character for @letter followed by @accent, or 0. */
uint32_t character_compose(uint32_t letter, uint32_t accent);
