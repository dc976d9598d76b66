/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-event.h>

#include "face/meter.h"
#include "states/chart.h"

/* Named texts that clients and clocks set, and that a deck can follow. None is ever stored. */
struct values;

/* Beside those that the deck has. */
#define UNDECLARED_VALUES_MAX 256

struct value {
	char name[VALUE_NAME_SIZE];
	char *text;	    /* NULL while it is not set */
	int declared;	    /* its index in the chart, or -1 */
	struct trend trend; /* the numbers that it had before */

	const void *owner;
	uint64_t set_us;
	uint64_t until_us;
};

/* Called whenever a value is set or goes; @is_new unless it was set to the text that it had. */
typedef void (*value_fn)(const struct value *value, bool is_new, void *userdata);

/* Returns NULL when out of memory. */
struct values *values_new(sd_event *loop, value_fn touched, void *userdata);
void values_free(struct values *values);

/* Values keep their texts. @chart may be NULL, and must live until the next. */
void values_declare(struct values *values, const struct chart *chart);

/* It goes after @duration_us, which may be NEVER, or with @owner, which may be NULL. A NULL @text
 * unsets it. */
int values_set(struct values *values, const char *name, const char *text, const void *owner,
	       uint64_t duration_us, struct error *error);
void values_drop_owner(struct values *values, const void *owner);

/* These return NULL if there is none. */
const struct value *values_find(const struct values *values, const char *name);
const struct value *values_declared(const struct values *values, int index);
/* All that are set or declared, in the order of their coming. */
const struct value *values_at(const struct values *values, size_t index);
