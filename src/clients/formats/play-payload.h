/* SPDX-License-Identifier: MIT */
#pragma once

#include "formats/picture-file.h"

/* The payload and the options of a "play" request, gathered from picture files. Start all zero but
 * for the first four, which may be set. */
struct play_payload {
	const uint64_t *interval_us; /* of each frame, in place of the files' own */
	void (*progress)(unsigned frame_count);
	/* Frames keep their proportions and their transparency, and the daemon fits them: for an
	 * icon, or for panels of several kinds. */
	bool unfitted;
	bool only_first; /* of each file's frames */

	struct buffer pngs;
	struct buffer intervals; /* the value of "interval" */
	unsigned frame_count;
	struct picture_file_info last_file;

	uint64_t last_us;
	size_t unwritten; /* frames that repeat @last_us; at the end of the list they go unsaid */
};

/* Appends each frame of @file. Unfitted ones need no @geometry. Slow: keep it off an event loop. */
int play_payload_add(struct play_payload *payload, const struct buffer *file,
		     const struct geometry *geometry, const struct style *style,
		     struct error *error);
/* For an empty payload: makes it that of a "text" request with @file as its icon. */
int play_payload_set_icon(struct play_payload *payload, const struct buffer *file,
			  const struct style *style, struct error *error);
void play_payload_clear(struct play_payload *payload);

#define AUTO_PLAY_PAYLOAD __attribute__((cleanup(play_payload_clear)))
