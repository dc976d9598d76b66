/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"
#include "picture/color.h"

enum fit {
	FIT_CONTAIN,
	FIT_COVER,
	FIT_STRETCH,
	FIT_NONE,
	FIT_PIXELS, /* by a whole multiple; as FIT_CONTAIN if it is too large */
};

enum dither {
	DITHER_DEFAULT, /* grey and 1-bit parts only */
	DITHER_YES,
	DITHER_NO,
	DITHER_TWO_TONE, /* what the default becomes for coloured flat art on a 1-bit part */
};

enum tint {
	TINT_DEFAULT, /* the ink, for a transparent picture that would vanish on the background */
	TINT_NONE,
	TINT_COLOR,
};

/* How a picture is put on a panel. */
struct style {
	enum fit fit;
	enum dither dither;
	struct rgb background;
	bool has_color;
	struct rgb color;
	enum tint tint;
	struct rgb tint_color;
	bool only_256_colors; /* the panel is in its 256-colour mode */
};

#define STYLE_DEFAULT ((struct style){ 0 })

/* Its color, or else black or white, whichever reads better on its background. */
struct rgb style_ink(const struct style *style);
