/* SPDX-License-Identifier: MIT */
#pragma once

#include "deck/draft.h"
#include "deck/finder.h"
#include "face/text.h"

/* A file, a text or a colour, with its style: it makes one picture or, from a GIF, several. States
 * that ask for the same share one clip. */
struct clip {
	const char *path; /* as the deck has it; or NULL */
	const char *text; /* or NULL */
	const struct style *style;
	uint32_t kinds; /* a bit for each that it is needed in */

	unsigned first_picture;
	uint64_t *delays_us; /* of each frame; 0 for a still */
	size_t frame_count;
	unsigned plays;
	char *problem; /* NULL if it was rendered */
};

struct studio {
	const char *folder;
	struct finder finder;
	struct fonts *fonts;
	struct buffer *bundle; /* NULL to check only */
	size_t picture_count;
};

/* Renders it for each of its kinds, numbering from first_picture, and fills in its timing. */
int clip_render(struct clip *clip, struct studio *studio, struct error *error);
