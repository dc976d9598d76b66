/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

/* What a deck says of a value, as far as the daemon knows it. */

#define VALUE_NAME_SIZE 33
#define VALUE_BYTES_MAX 1024
#define DOCUMENT_BYTES_MAX (64 * KIB) /* of a value with a format */
#define CHOICES_MAX 64
#define CLOCK_FORMAT_SIZE 128

struct chart;
struct json_object;

enum value_format {
	VALUE_PLAIN,
	VALUE_JSON,
	VALUE_LINES,
};

/* The rows of declaration_keys[]. Each needs store format 3. */
enum declaration_key_id {
	DECLARED_FORMAT,
	DECLARED_RANGE,
	DECLARED_STEP,
	DECLARED_CHOICES,
	DECLARED_UNIT,
	DECLARED_DEFAULT,
	DECLARED_KEEP,
	DECLARED_FORMULA, /* last, as it needs the formats of all values */
	DECLARATION_KEY_COUNT,
};

struct chart_value {
	char name[VALUE_NAME_SIZE];
	char clock[CLOCK_FORMAT_SIZE]; /* for strftime(); empty if it is none */
	uint64_t stale_after_us;       /* 0 for never */

	char *given[DECLARATION_KEY_COUNT]; /* as written; NULL for a key that it lacks */
	enum value_format format;
	double low;
	double high;
	double step;
	char **choices;
	size_t choice_count;
	bool is_kept;
	struct formula *formula;
};

/* A deck, its stored lines and its export all go by this table. */
struct declaration_key {
	const char *name;
	/* NULL if its text is all there is to it. */
	int (*read)(const struct chart *chart, struct chart_value *value, const char *text,
		    struct error *error);
};

extern const struct declaration_key declaration_keys[DECLARATION_KEY_COUNT];

/* Returns -1 if there is none. */
int declaration_find_key(const char *name);
/* Once for each key. */
int declaration_set(struct chart *chart, int value, int key, const char *text, struct error *error);
/* After the last: whether they go together. */
int declaration_check(const struct chart_value *value, struct error *error);
void declaration_clear(struct chart_value *value);

/* Whether a client or a rule may set it. */
static inline bool declaration_is_settable(const struct chart_value *value)
{
	return !*value->clock && !value->formula;
}

/* Appends @text to @out as the value would hold it: within its range, or spelt as its choice. */
int declaration_admit(const struct chart_value *value, const char *text, struct buffer *out,
		      struct error *error);
/* The index of the choice, or -1. */
int declaration_find_choice(const struct chart_value *value, const char *text);

/* Fills @ret with the values that have a formula, each after those that it reads, and returns how
 * many. If they go round in a circle it fails, with one of them in ret[0]. */
int declarations_order(const struct chart *chart, uint8_t *ret, struct error *error);

/* A reference, or NULL; the message is empty unless the text is at fault. Lines become a list,
 * without the empty ones. */
struct json_object *value_parse_document(enum value_format format, const char *text,
					 struct error *error);
