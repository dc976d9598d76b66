/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/clock.h"
#include "face/label.h"
#include "face/meter.h"
#include "face/qr.h"

/* A marquee rests at its start, and then moves a pixel at a time. */
#define MARQUEE_REST_US US_PER_SECOND
#define MARQUEE_STEP_US (33 * US_PER_MS)

/* Between an icon or a QR code, and what is at its right. */
#define ICON_GAP 3

/* A face laid out for one kind of panel. It needs neither the face nor the fonts any more. */
struct artwork {
	struct geometry geometry;
	/* What the face's icon must be fitted to, and how. */
	struct geometry icon_geometry;
	struct style icon_style;
	int marquee_steps; /* in one round; 0 if the label stands still */
	uint64_t blink_us;

	struct label label;
	struct dial dial;
	struct qr qr;
	struct rgb paper;
	struct rect icon_area;
	struct rect window; /* in which a marquee shows */
};

/* What changes about a face while it is shown. */
struct moment {
	const struct frame *icon; /* or NULL */
	const struct frame
		*backdrop;	   /* or NULL: a whole frame, in place of the paper and the icon */
	int line_steps[LINES_MAX]; /* of a marquee */
	const struct trend *trend; /* or NULL */
	bool dark;
};

/* Adds a line to @warnings, unless that is NULL, for each thing that will not be seen. Any thread
 * may call it. */
int artwork_new(struct fonts *fonts, const struct face *face, const struct geometry *geometry,
		bool has_icon, struct artwork **ret, struct buffer *warnings, struct error *error);
void artwork_free(struct artwork *artwork);
DEFINE_AUTO(struct artwork *, artwork_free)

/* @frame is of the artwork's geometry. */
void artwork_paint(const struct artwork *artwork, const struct moment *moment, struct frame *frame);

/* Only the paper and @icon, which may be NULL. */
void artwork_paint_backdrop(const struct artwork *artwork, const struct frame *icon,
			    struct frame *frame);

/* The warning for a picture of which frame_is_only_background() holds throughout. */
#define ONLY_BACKGROUND_WARNING \
	"the picture came out as only background; give it a tint or another background"
