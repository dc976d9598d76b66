/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/words.h"

struct size_scan {
	size_t matched;
	bool in_other_word;
	bool found;
};

/* Cuts a client's bytes into request lines. Pure; all zero is the start. */
struct framing {
	bool skipping; /* the rest of a line that is too long */
	struct size_scan scan;
};

enum line_kind {
	LINE_IS_NOTHING, /* blank, skipped, or not complete yet */
	LINE_IS_REQUEST,
	LINE_IS_BAD,
};

struct request_line {
	enum line_kind kind;
	struct words words;   /* without the size; they point into the bytes */
	struct error error;   /* of a bad line */
	int64_t payload_size; /* what follows the line, good or bad; -1 for nothing */
	bool lost;	      /* there is no telling where the next request starts */
};

/* Reads at most one line, in place. Returns the bytes that it used: 0 if it needs more. */
size_t framing_read(struct framing *framing, uint8_t *bytes, size_t size, struct request_line *ret);
