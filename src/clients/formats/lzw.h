/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* GIF's compression, for the code sizes of 9 to 11 bits that browsers read and giflib refuses. */

#define LZW_BITS_MAX 12
#define LZW_CODES (1 << LZW_BITS_MAX)

/* The caller fills in the first three members and zeroes the rest. */
struct lzw {
	const uint8_t *data;
	size_t size;
	int root_bits; /* below LZW_BITS_MAX */

	size_t bit_offset;
	int added; /* codes since the table was cleared */
	bool has_previous;
	uint16_t previous;
	uint16_t prefix[LZW_CODES];
	uint8_t suffix[LZW_CODES];
	uint8_t pending[LZW_CODES]; /* pixels not yet handed out, last first */
	int pending_count;
};

/* False if the data is damaged or ends first. */
bool lzw_read(struct lzw *lzw, uint8_t *pixels, int count);
