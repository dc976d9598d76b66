/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/clock.h"
#include "picture/frame.h"

/* What a layer holds: a picture that may change with the time. Screens of one geometry may share
 * one. Only one thread at a time may use it. */
struct source {
	const struct source_type *type;
	unsigned holders;
	size_t memory;	 /* of pixels, where they can be many frames */
	uint64_t digest; /* of one that moves: the same for the same pictures at the same pace */
	struct shift_limit shift_limit;
};

struct source_type {
	/* @ret_until_us is when the frame next changes, or NEVER. */
	const struct frame *(*frame_at)(struct source *source, uint64_t now_us,
					uint64_t *ret_until_us);
	void (*free)(struct source *source);
	/* Called once, before it is put on a screen in place of @before, which may be NULL. This
	 * member may be NULL too. */
	void (*start)(struct source *source, const struct source *before, uint64_t now_us);
};

struct source *source_ref(struct source *source);
void source_unref(struct source *source);
DEFINE_AUTO(struct source *, source_unref)

/* One picture. Takes @frame, and returns NULL if that is NULL or when out of memory. */
struct source *still_new(struct frame *frame);
