/* SPDX-License-Identifier: MIT */
#pragma once

#include "screen/look.h"

/* Turns a look into what to ask of one part: rotates it, and does in software whatever the
 * controller cannot. Pure, given the time. */
struct adapter;

/* Returns NULL when out of memory. */
struct adapter *adapter_new(void);
void adapter_free(struct adapter *adapter);
DEFINE_AUTO(struct adapter *, adapter_free)

/* Says which panel the next calls are about. One adapter serves them all, to save memory. */
void adapter_aim(struct adapter *adapter, const struct part *part, int rotate);

/* The frame in @ret lasts until the next call. Returns when it must be rendered again, or NEVER. */
uint64_t adapter_render(struct adapter *adapter, const struct look *look, uint64_t now_us,
			struct wanted *ret);

/* What a person would see if nothing scrolled, the way up that the maker has it. @rendered is the
 * result of the call above. */
const struct frame *adapter_unscrolled(struct adapter *adapter, const struct look *look,
				       const struct wanted *rendered);

/* What a person sees, but for the brightness; it lasts until the next call. The parts cannot be
 * read, so the position of a controller's own scrolling is reckoned from the time. */
const struct frame *adapter_snapshot(struct adapter *adapter, const struct look *look,
				     uint64_t now_us);
