/* SPDX-License-Identifier: MIT */
#pragma once

#include "deck/draft.h"
#include "deck/finder.h"
#include "face/fonts.h"

/* A face with one file, or none: it makes one picture or, from an animation, several. States that
 * ask for the same share one clip. */
struct clip {
	const char *path; /* as the deck has it; or NULL */
	struct face face;
	/* If the daemon draws the label and the meter: how. Else NULL. */
	const struct live_face *live;
	bool is_backdrop; /* the file is the whole frame behind those */
	uint32_t kinds;	  /* a bit for each that it is needed in */

	unsigned first_picture;
	uint64_t *delays_us; /* of each frame; 0 for a still */
	size_t frame_count;
	unsigned plays;
	char *problem;		/* NULL if it was rendered */
	struct buffer warnings; /* a line for each thing about its label that will not be seen */
	bool is_blank;		/* its file came out as only background, on some kind */
};

struct studio {
	const char *folder;
	struct finder finder;
	struct fonts *fonts;
	struct buffer *bundle; /* NULL to check only */
	size_t picture_count;
};

/* Reads the chart's icons, and warns of cells that the board's panels cannot show. */
void draft_render_rows(struct draft *draft, struct studio *studio);

/* Renders it for each of its kinds, numbering from first_picture, and fills in its timing. */
int clip_render(struct clip *clip, struct studio *studio, struct error *error);
