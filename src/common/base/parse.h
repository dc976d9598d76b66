/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

/* Values as users type them. Words match in any case. On failure the message quotes the text and
 * says what was wanted; the caller adds where it stood, with error_prefix(). */

#define FOLDED_WORD_SIZE 64
/* A key or a fixed word as the manual spells it: in lower case, with '-' for '_' and for a space,
 * and with "color" and "center". Cuts one that is too long to be known. Returns @ret. */
const char *fold_word(const char *text, char ret[FOLDED_WORD_SIZE]);
/* Whether @text is a spelling of @word. */
bool is_word(const char *text, const char *word);
/* Whether the two differ in no more than a letter that is wrong, missing or extra, or two that are
 * swapped. */
bool is_slip_for(const char *typed, const char *word);
/* never, off, no, false, none. */
bool is_never(const char *text);

/* A decimal number from @min to @max. */
int parse_int(const char *text, int min, int max, int *ret, struct error *error);
/* The same, with or without "px". */
int parse_pixels(const char *text, int min, int max, int *ret, struct error *error);
/* Any number, with a fraction or an exponent; "inf" too, which is how silence reads in decibels. */
int parse_number(const char *text, double *ret, struct error *error);
/* "LOW..HIGH", of two different numbers. */
int parse_range(const char *text, double *ret_low, double *ret_high, struct error *error);
/* yes, true, on, 1; no, false, off, 0. */
int parse_bool(const char *text, bool *ret, struct error *error);
/* A number, which may have a fraction, and a unit: us, ms, s, min, h or d, or a word for one,
 * such as "minutes". At most a year. */
int parse_duration(const char *text, uint64_t *ret_us, struct error *error);
/* The index of @text in @names, which ends with NULL. */
int parse_choice(const char *text, const char *const *names, int *ret, struct error *error);
/* Exactly 2 * @size hex digits. */
int parse_hex(const char *text, uint8_t *ret, size_t size, struct error *error);

/* For the end of a message that refuses @text: "; " and the likely cause, or "". The first is for
 * numbers with a fraction, the second for any value from a file. */
const char *comma_hint(const char *text);
const char *syntax_hint(const char *text);
#define SINGLE_QUOTES_HINT "single quotes are part of the value; use double quotes, or none"

/* 0 to 15, or -1. */
int hex_digit_value(int character);

#define DURATION_TEXT_SIZE 32
/* Writes what parse_duration() reads, in the largest unit that is exact, and returns @text. */
const char *format_duration(uint64_t duration_us, char text[DURATION_TEXT_SIZE]);
