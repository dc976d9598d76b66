/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/queue.h>

#include "face/meter.h"
#include "states/formula.h"

/*
 * Named texts that clients and clocks set, and that a deck can follow. There is no clock and no
 * callback here: each call is given the time, and whoever follows the values asks what has changed
 * when it is ready to hear of it.
 */
struct values;

/* Beside those that the deck has. */
#define UNDECLARED_VALUES_MAX 256
/* With those that earlier decks had. Past this, the ones that were set longest ago go. */
#define LEFTOVER_VALUES_MAX (UNDECLARED_VALUES_MAX + CHART_VALUES_MAX)

enum value_origin {
	VALUE_BY_ORDER, /* of a client, a rule or a formula */
	VALUE_BY_READING,
	VALUE_BY_CLOCK,
	VALUE_BY_DEFAULT,
};

struct value {
	char name[VALUE_NAME_SIZE];
	char *text;	    /* NULL while it is not set */
	int declared;	    /* its index in the chart, or -1 */
	struct trend trend; /* the numbers that it had before */

	/* The rest is private. */
	TAILQ_ENTRY(value) entry;
	SLIST_ENTRY(value) neighbour;
	STAILQ_ENTRY(value) news;
	bool is_noted;
	bool is_news;
	enum value_origin origin;
	const void *owner;
	uint64_t set_us;
	uint64_t until_us;
	uint64_t cued_us;	      /* see values_note_cue() */
	struct json_object *document; /* of a value with a format */
	bool has_warned;
	char *kept_text; /* for the store, whether or not the present deck keeps it */
};

/* Returns NULL when out of memory. */
struct values *values_new(void);
void values_free(struct values *values);
DEFINE_AUTO(struct values *, values_free)

/* Values keep their texts, as far as their new limits allow. @chart may be NULL, and must live
 * until the next. */
void values_declare(struct values *values, const struct chart *chart, uint64_t now_us);

struct value_order {
	const char *name;
	const char *text;     /* NULL unsets it */
	const void *owner;    /* with which it goes; may be NULL */
	uint64_t duration_us; /* after which it goes; may be NEVER */
	/* It is what the value's source says, to a runner whose last cue for it had this time. */
	bool is_reading;
	uint64_t since_us;
};

/* Holds it to its declaration, and works out the formulas that read it. */
int values_set(struct values *values, const struct value_order *order, uint64_t now_us,
	       struct error *error);
/* The runner is being told of a change. Readings that it sends before it hears of that are out of
 * date, and are passed over. 0 forgets it. */
void values_note_cue(struct values *values, int index, uint64_t now_us);
/* For one that the chart declares a clock, which nobody else can set. */
void values_set_clock(struct values *values, int index, const char *text, uint64_t now_us);
/* Returns whether it had any. */
bool values_drop_owner(struct values *values, const void *owner, uint64_t now_us);

/* Unsets those whose time is up. */
void values_advance(struct values *values, uint64_t now_us);
/* When that is next needed, or earlier. */
uint64_t values_deadline_us(const struct values *values);

/* Each of these tells of a change once. The first gives the chart's values that have another text
 * now; the second also those that were given the same again, which is a sample for a graph. */
struct value_set values_take_changed(struct values *values);
struct value_set values_take_touched(struct values *values);
/* Those that have changed other than by their source, or by a new chart. */
struct value_set values_take_ordered(struct values *values);
/* Whether values_take_changed() would give any. */
bool values_have_changed(const struct values *values);
/* For the first and the third: how a deck finds its values at its start is no change, unless its
 * limits have cut one down. */
void values_forget_changes(struct values *values);
/* @tell gets each value that has changed, of the chart or not, and must set none. */
void values_take_news(struct values *values,
		      void (*tell)(const struct value *value, void *userdata), void *userdata);

/* Kept values, as lines "NAME TEXT". Restore them before the first values_declare(). */
#define KEPT_VALUES_MAX (2 * CHART_VALUES_MAX)
void values_restore_kept(struct values *values, const char *text);
/* Whether they have changed since the last call. */
bool values_take_kept_change(struct values *values);
void values_format_kept(const struct values *values, struct buffer *out);

struct value_reader values_reader(const struct values *values);
/* These return NULL if there is none. */
const struct value *values_find(const struct values *values, const char *name);
const struct value *values_declared(const struct values *values, int index);
/* Of all that are set or declared, in the order of their coming. @value is NULL for the first. */
const struct value *values_next(const struct values *values, const struct value *value);
