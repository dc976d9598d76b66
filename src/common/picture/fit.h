/* SPDX-License-Identifier: MIT */
#pragma once

#include <math.h>

#include "picture/style.h"

struct extent {
	int64_t width;
	int64_t height;
};

/* The size of a picture in the panel's pixels, before any of it is cropped. Inline, for the sake of
 * oledd-svg, which links with none of our libraries. */
static inline struct extent fit_extent(double width, double height, const struct geometry *geometry,
				       enum fit fit)
{
	struct extent extent = { geometry->width, geometry->height };
	/* The picture's width over its height, counted in panel pixels. */
	double ratio = width / height / geometry_pixel_aspect(geometry);
	bool wider = ratio * geometry->height > geometry->width;

	if (fit == FIT_STRETCH || (width == geometry->width && height == geometry->height))
		return extent;
	if (fit == FIT_NONE)
		return (struct extent){ MAX(llround(width), 1), MAX(llround(height), 1) };
	if (fit == FIT_PIXELS && width <= geometry->width && height <= geometry->height) {
		double times = floor(MIN(geometry->width / width, geometry->height / height));

		return (struct extent){ .width = llround(width * times),
					.height = llround(height * times) };
	}
	if (wider == (fit != FIT_COVER))
		extent.height = MAX(llround(geometry->width / ratio), 1);
	else
		extent.width = MAX(llround(geometry->height * ratio), 1);
	return extent;
}
