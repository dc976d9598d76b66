/* SPDX-License-Identifier: MIT */
#pragma once

#include "picture/style.h"

#define TEXT_BYTES_MAX 1024
#define FONT_SIZE_MIN 6
#define FONT_SIZE_MAX 128
#define LINES_MAX 16
#define FAMILY_SIZE 128
#define WIDEST_SIZE 128
#define QR_BYTES_MAX 321

enum overflow {
	OVERFLOW_SHRINK,
	OVERFLOW_SCROLL,
	OVERFLOW_CUT,
};

enum arrangement {
	ARRANGE_OVER,  /* the label lies on the icon */
	ARRANGE_BELOW, /* it is below the icon */
	ARRANGE_LEFT,  /* the icon is at its left */
};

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
	enum overflow overflow;
	enum align align;
	enum align valign;
	enum arrangement arrangement;

	bool has_qr; /* it keeps its place even while its text is empty */
	char qr[QR_BYTES_MAX + 1];

	struct meter meter;
	uint64_t blink_us; /* 0 for none */

	/* The layout of rows sets this. All zero is a face that has a panel to itself. */
	struct {
		struct rect area; /* in place of all that is within the margins */
		bool is_figures;  /* its label needs no room below the baseline */
		int gauge_width;  /* if the gauge stands left of the label, and not around it */
	} cell;
};

static inline bool face_is_cell(const struct face *face)
{
	return face->cell.area.width > 0;
}

/* What a face can be told. Requests, decks, messages and oledctl all go by this one table. */
struct face_option {
	const char *name;
	const char *flag;  /* on a command line, if that is not its name */
	const char *value; /* as help shows it; NULL for one that is on or off */
	const char *summary;
	/* Leaves the face alone if it fails. */
	int (*set)(struct face *face, const char *text, struct error *error);
	enum meter_type meter;	 /* that it gives the face */
	bool takes_numbers;	 /* of the meter, which is empty without them */
	bool shapes_icon;	 /* it counts when a picture is fitted */
	bool is_text;		 /* its value is users' text, in which nothing is a comment */
	int store_format;	 /* the oldest that can hold it in a live face, if not 2 */
	const char *later_value; /* if only this one needs that format */
};

#define FACE_OPTIONS_MAX 26

/* Ends with an empty row. */
extern const struct face_option face_options[];

/* NULL if there is none. */
const struct face_option *face_option_find(const char *name);
/* The oldest that can hold the option with this value in a live face, or 0 for any. */
int face_option_store_format(const struct face_option *option, const char *value);
/* Gives the face an empty meter of the option's type, if that has one. A face has only one. */
int face_take_meter(struct face *face, const struct face_option *option, struct error *error);
/* Returns 1, 0 for a name that is no option's, or an error whose message starts with the name. */
int face_set(struct face *face, const char *name, const char *value, struct error *error);
/* The same for a picture alone. */
int style_set(struct style *style, const char *name, const char *value, struct error *error);
