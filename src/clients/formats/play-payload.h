/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "picture/style.h"

/* The payload and the options of a "play" request, gathered from picture files. Start all zero but
 * for the first two, which may be set. */
struct play_payload {
	const uint64_t *interval_us; /* of each frame, in place of the files' own */
	void (*progress)(unsigned frame_count);

	struct buffer pngs;
	struct buffer intervals; /* the value of "interval" */
	unsigned frame_count;
	unsigned loops; /* as the last file asks */

	uint64_t last_us;
	size_t unwritten; /* frames that repeat @last_us; at the end of the list they go unsaid */
};

/* Fits and appends each frame of @file. Slow: keep it off an event loop. */
int play_payload_add(struct play_payload *payload, const struct buffer *file,
		     const struct geometry *geometry, const struct style *style,
		     struct error *error);
void play_payload_clear(struct play_payload *payload);

#define AUTO_PLAY_PAYLOAD __attribute__((cleanup(play_payload_clear)))
