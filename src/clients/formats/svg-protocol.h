/* SPDX-License-Identifier: MIT */
#pragma once

#include "formats/picture-file.h"

/* oledd-svg reads a request and then the drawing from a file on its standard input. It writes an
 * answer and, unless that has a problem, the panel's pixels as RGBA with straight alpha. */

/* It is the first argument, as a bridge that is still running may meet an upgraded program. */
#define SVG_PROTOCOL "1"

struct svg_request {
	struct geometry geometry;
	enum fit fit;
	struct rgb ink;
};

struct svg_answer {
	char problem[256];
	double width; /* its own, in CSS pixels */
	double height;
	bool opaque;
};
