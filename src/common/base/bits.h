/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A set of the numbers from 0 to @max, as an array of bytes. */
#define BITS_SIZE(max) ((max) / 8 + 1)

static inline bool bits_has(const uint8_t *bits, unsigned number)
{
	return bits[number / 8] >> number % 8 & 1;
}

static inline void bits_set(uint8_t *bits, unsigned number, bool value)
{
	bits[number / 8] = (bits[number / 8] & ~(1U << number % 8)) | (unsigned)value << number % 8;
}

/* The first member from @number to @max, or 0. */
static inline unsigned bits_next(const uint8_t *bits, unsigned number, unsigned max)
{
	while (number <= max && !bits_has(bits, number))
		number = bits[number / 8] ? number + 1 : number / 8 * 8 + 8;
	return number <= max ? number : 0;
}
