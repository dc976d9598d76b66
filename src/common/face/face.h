/* SPDX-License-Identifier: MIT */
#pragma once

#include "picture/style.h"

#define TEXT_BYTES_MAX 1024
#define FONT_SIZE_MIN 6
#define FONT_SIZE_MAX 128
#define LINES_MAX 16
#define FAMILY_SIZE 128
#define WIDEST_SIZE 128

/* What face_set() takes, beyond what style_set() does. */
#define FACE_OPTIONS                                                                             \
	"font bold font-size max-font-size lines widest overflow align valign layout bar gauge " \
	"graph range meter-color blink"

enum align {
	ALIGN_DEFAULT, /* centred; a label over an icon sits at the bottom */
	ALIGN_START,
	ALIGN_CENTER,
	ALIGN_END,
};

enum meter_type {
	METER_NONE,
	METER_BAR,
	METER_GAUGE,
	METER_GRAPH,
};

struct meter {
	enum meter_type type;
	double value; /* NAN if there is none */
	double low;   /* these two are equal only for the default range */
	double high;
	bool has_color;
	struct rgb color;
};

/* A whole key, the same for a request, a deck and a message; its icon comes beside it. All zero is
 * the default. */
struct face {
	struct style style;
	const char *text;

	char family[FAMILY_SIZE];
	bool bold;
	int font_size; /* pixels to the em; 0 for the largest that fits */
	int max_font_size;
	int lines;
	char widest[WIDEST_SIZE];
	bool scrolls;
	enum align align;
	enum align valign;
	bool label_below;

	struct meter meter;
	uint64_t blink_us; /* 0 for none */
};

/* Sets one option of the face or its style, and returns as style_set() does. */
int face_set(struct face *face, const char *name, const char *value, struct error *error);
