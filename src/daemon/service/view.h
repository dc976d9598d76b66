/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/look.h"

/* Turns a look into what to ask of one part: rotates it, and does in software whatever the
 * controller cannot. Pure, given the time. */
struct view;

/* Returns NULL when out of memory. */
struct view *view_new(void);
void view_free(struct view *view);
DEFINE_AUTO(struct view *, view_free)

/* Says which panel the next calls are about. One view serves them all, to save memory. */
void view_aim(struct view *view, const struct part *part, int rotate);

/* The frame in @ret lasts until the next call. Returns when it must be rendered again, or NEVER. */
uint64_t view_render(struct view *view, const struct look *look, uint64_t now_us,
		     struct wanted *ret);

/* What a person sees, but for the brightness; it lasts until the next call. The parts cannot be
 * read, so the position of a controller's own scrolling is reckoned from the time. */
const struct frame *view_snapshot(struct view *view, const struct look *look, uint64_t now_us);
