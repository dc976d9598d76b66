/* SPDX-License-Identifier: MIT */
#pragma once

#include "face/artwork.h"
#include "screen/source.h"

/* A source that shows a face. What has not changed from the face that it replaces goes on as it
 * was: a graph keeps its samples, and a marquee and an icon their place in the round. */

/* Takes @artwork, and a reference to @icon unless that is NULL. The icon's frames are of the size
 * that the artwork asks for. Returns NULL when out of memory. */
struct source *face_source_new(struct artwork *artwork, struct source *icon);
/* Gives its graph this past, in place of that of the face before it. Before it starts. */
void face_source_set_trend(struct source *source, const struct trend *trend);
/* Has it drawn over a whole frame, and keeps a reference to that still. At any time. */
void face_source_set_backdrop(struct source *source, struct source *still);
