/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "base/error.h"

/* What a formula works with, and how texts count as numbers and as true or false. */

struct json_object;

enum datum_type {
	DATUM_UNSET,
	DATUM_TRUTH, /* its number is 1 or 0 */
	DATUM_NUMBER,
	DATUM_TEXT,
};

#define NUMBER_TEXT_SIZE 32

/* All zero is unset. */
struct datum {
	enum datum_type type;
	double number;
	const char *text;	  /* of a DATUM_TEXT */
	char *own_text;		  /* the same, if that is to be freed */
	struct json_object *json; /* a reference to what the text stands for, or NULL */
};

#define AUTO_DATUM __attribute__((cleanup(datum_clear)))

void datum_clear(struct datum *datum);
/* NULL if it is unset. A truth is "yes" or "no". */
const char *datum_text(const struct datum *datum, char room[NUMBER_TEXT_SIZE]);
/* Returns false if it counts as none. */
bool datum_number(const struct datum *datum, double *ret);
bool datum_is_true(const struct datum *datum);

enum order {
	ORDER_LESS,
	ORDER_SAME,
	ORDER_GREATER,
	ORDER_NONE, /* they differ, but only one is a number */
};

/* Neither may be unset. */
enum order datum_compare(const struct datum *a, const struct datum *b);

/* The number that a reading begins with, as in "85%", "+85.0°C" and "85,5 W". Returns what follows
 * it, or NULL if there is none. */
const char *reading_number(const char *text, double *ret);
/* Without the noise of binary fractions, so that ten steps of 0.1 make 1. Returns @ret. */
const char *number_format(double number, char ret[NUMBER_TEXT_SIZE]);

/* A copy in upper or lower case, or NULL when out of memory. */
char *text_with_case(const char *text, bool upper);
/* As strcmp(), without regard to case. */
int text_compare(const char *a, const char *b);
