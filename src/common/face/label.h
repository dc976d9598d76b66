/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "face/face.h"
#include "face/fonts.h"

#define MARQUEE_WIDTH_MAX 8192

enum label_role {
	LABEL_ALONE,
	LABEL_OVER_ICON,
	LABEL_BELOW_ICON,
};

/* Where a face wants its label. */
struct label_place {
	const struct geometry *geometry;
	struct rect area;
	enum label_role role;
	enum align align; /* unless the face has its own */
	struct rgb ink;
	struct rgb paper;
	int margin; /* around the panel, which small text may take above and below */
};

/* A face's text, painted. */
struct label {
	struct image *image; /* NULL if there is nothing to say */
	int top;	     /* of the image, on the panel */
	bool uses_ink;	     /* it has more than emoji */
	bool fills_height;   /* it has taken the margins above and below */
	int origin;	     /* the column of the image that is at the panel's left edge, at rest */
	int room_top;	     /* where the room that it takes begins, ink or not */
	/* A marquee's image is a loop, of which some rows move: by this many columns a step. */
	int direction;
	uint8_t moving_rows[FRAME_SIDE_MAX]; /* 0, or one more than the index of the row's line */
	uint64_t line_digests[LINES_MAX];    /* of what each line that moves says; else 0 */
};

/* Adds a line to @warnings, unless that is NULL, for each thing that will not be seen. Any thread
 * may call it. The caller frees the image. */
int label_make(struct fonts *fonts, const struct face *face, const struct label_place *place,
	       struct label *ret, struct buffer *warnings, struct error *error);

struct label_size {
	int width;
	int height;
};

/* The room that the face's text takes in a cell at this size, with no lines but its own. All zero
 * if there is no text, or it cannot be set. */
struct label_size label_measure(struct fonts *fonts, const struct face *face,
				const struct geometry *geometry, int em);
