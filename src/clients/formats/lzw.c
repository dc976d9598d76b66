/* SPDX-License-Identifier: MIT */
#include "formats/lzw.h"

/* A code is as wide as the next free one needs. Returns -1 at the end of the data. */
static int read_code(struct lzw *lzw, int free_code)
{
	int bits = lzw->root_bits + 1, code = 0;

	while (free_code >> bits && bits < LZW_BITS_MAX)
		bits++;
	if ((lzw->bit_offset + bits + 7) / 8 > lzw->size)
		return -1;
	for (int i = 0; i < bits; i++, lzw->bit_offset++)
		code |= (lzw->data[lzw->bit_offset / 8] >> lzw->bit_offset % 8 & 1) << i;
	return code;
}

/* Queues the pixels of @code and returns the first of them. */
static uint8_t expand(struct lzw *lzw, int code)
{
	for (; code >> lzw->root_bits; code = lzw->prefix[code])
		lzw->pending[lzw->pending_count++] = lzw->suffix[code];
	lzw->pending[lzw->pending_count++] = code;
	return code;
}

static bool step(struct lzw *lzw)
{
	int clear = 1 << lzw->root_bits, end = clear + 1, free_code = end + 1 + lzw->added;
	int code = read_code(lzw, free_code);
	uint8_t first;

	if (code == clear) {
		lzw->added = 0;
		lzw->has_previous = false;
		return true;
	}
	if (code < 0 || code == end || code > free_code ||
	    (code == free_code && !lzw->has_previous))
		return false;
	if (code == free_code) {
		/* The code being defined: the previous string, then its own first pixel. */
		lzw->pending_count = 1;
		first = expand(lzw, lzw->previous);
		lzw->pending[0] = first;
	} else {
		first = expand(lzw, code);
	}
	if (lzw->has_previous && free_code < LZW_CODES) {
		lzw->prefix[free_code] = lzw->previous;
		lzw->suffix[free_code] = first;
		lzw->added++;
	}
	lzw->previous = code;
	lzw->has_previous = true;
	return true;
}

bool lzw_read(struct lzw *lzw, uint8_t *pixels, int count)
{
	for (int i = 0; i < count; i++) {
		while (lzw->pending_count == 0)
			if (!step(lzw))
				return false;
		pixels[i] = lzw->pending[--lzw->pending_count];
	}
	return true;
}
