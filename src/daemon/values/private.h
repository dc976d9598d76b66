/* SPDX-License-Identifier: MIT */
#pragma once

#include "values/values.h"

#define BUCKET_COUNT 128

/* The chart's formulas, in an order in which each comes after those that it reads. */
struct derivation {
	uint8_t order[CHART_VALUES_MAX];
	struct value_set readers[CHART_VALUES_MAX]; /* of each value: places in that order */
	struct value_set pending;		    /* likewise */
};

struct values {
	const struct chart *chart;
	TAILQ_HEAD(, value) all;
	SLIST_HEAD(, value) buckets[BUCKET_COUNT];
	STAILQ_HEAD(, value) news; /* and those that may have to be freed */
	struct value *declared[CHART_VALUES_MAX];
	struct derivation *derivation; /* NULL without formulas */
	uint64_t deadline_us;
	struct value_set changed;
	struct value_set touched;
	struct value_set ordered;
	struct value_set cut_down; /* by the limits of this chart, when it came */
	bool kept_have_changed;
};

/* table.c */

struct value *table_find(const struct values *values, const char *name);
/* Returns NULL when out of memory. */
struct value *table_find_or_add(struct values *values, const char *name);
/* Has it told of, if @is_news, and freed if it is of no more use then. */
void table_note(struct values *values, struct value *value, bool is_news);

/* kept.c. @text may be NULL. */

void kept_set(struct values *values, struct value *value, const char *text);
