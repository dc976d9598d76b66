/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/cleanup.h"
#include "base/clock.h"
#include "base/error.h"
#include "parts/switch-set.h"

/* A chart is a deck as the engine runs it: named states, with their pictures as numbers. */

#define CHART_STATES_MAX 10000
#define CHART_PANELS_MAX 256
#define CHART_FRAMES_MAX 200000 /* in all states together */
#define CHART_MOVES_MAX 200000	/* likewise */
#define CHART_PICTURES_MAX 65535
#define CHART_LOOPS_MAX 65536
#define CHART_NAME_SIZE 64
#define CHART_INTERVAL_MIN_US US_PER_MS
#define CHART_INTERVAL_MAX_US US_PER_DAY
#define CHART_TEXT_BYTES_MAX (8 * MIB)
#define CHART_PAGES_MAX 256
#define CHART_SWITCHES_MAX 24 /* names beside those that parts have */
#define CHART_VALUES_MAX 256
#define CHART_CONDITIONS_MAX 64 /* in each state */
#define VALUE_NAME_SIZE 33
#define VALUE_BYTES_MAX 1024
#define CLOCK_FORMAT_SIZE 128

/* In place of an index into chart.panels: the panel that shows the state, or every panel. */
#define CHART_OWN_PANEL (-1)
#define CHART_ALL_PANELS (-1)
/* Likewise, in a move whose value is the index of a page. */
#define CHART_PAGE (-2)

enum trigger {
	TRIGGER_PRESS,
	TRIGGER_HOLD,
	TRIGGER_TOP,
	TRIGGER_MIDDLE,
	TRIGGER_BOTTOM,
	TRIGGER_END,
	TRIGGER_FIRST_OWN, /* from here on, a press of one of chart.switches */
	TRIGGER_COUNT = TRIGGER_FIRST_OWN + CHART_SWITCHES_MAX,
};

/* A panel and what it is given: the index of a state, or a brightness. */
struct chart_pair {
	int panel;
	int value;
};

/* At most one pair for each panel. */
struct chart_pairs {
	struct chart_pair *items;
	size_t count;
};

struct chart_frame {
	unsigned picture; /* from 1 */
	uint64_t end_us;  /* from the start of the run; 0 in a still, which has one frame */
};

enum comparison {
	COMPARE_EQUAL,
	COMPARE_UNEQUAL,
	COMPARE_AT_MOST,
	COMPARE_AT_LEAST,
	COMPARE_LESS,
	COMPARE_GREATER,
};

/* "==", "!=", "<=", ">=", "<", ">" and NULL. */
extern const char *const comparison_names[];

/* A "when" of a deck. */
struct chart_condition {
	int value; /* an index into chart.values */
	enum comparison comparison;
	char *constant;
	struct chart_pairs moves;
};

struct chart_value {
	char name[VALUE_NAME_SIZE];
	char clock[CLOCK_FORMAT_SIZE]; /* for strftime(); empty if clients set it */
	uint64_t stale_after_us;       /* 0 for never */
};

struct chart_page {
	char name[CHART_NAME_SIZE];
	struct chart_pairs states;
};

struct chart_state {
	char name[CHART_NAME_SIZE];
	struct chart_frame *frames;
	size_t frame_count;
	unsigned loops; /* runs before the end, after which the last frame stays; 0 to repeat */
	struct chart_pairs moves[TRIGGER_COUNT];
	bool awaits_hold; /* as if it had a move for one: a client acts on it */
	struct chart_condition *conditions;
	size_t condition_count;
	/* Of a face that the daemon draws over the frames: its text and options as words, in which
	 * braces may name values. NULL if the frames are all that is shown. */
	char *face;
	bool has_icon; /* in those frames */
};

struct chart {
	char (*panels)[CHART_NAME_SIZE];
	size_t panel_count;
	struct chart_state *states;
	size_t state_count;
	struct chart_page *pages;
	size_t page_count;
	struct chart_value *values;
	size_t value_count;
	char switches[CHART_SWITCHES_MAX][SWITCH_NAME_SIZE];
	int switch_count;
	struct chart_pairs starts;
	struct chart_pairs brightness;
	size_t frame_count;
	size_t move_count;
	unsigned picture_count; /* the highest number in use */
	char digest[17];	/* of a parsed one: tells it from other charts */
};

struct chart *chart_new(void);
void chart_free(struct chart *chart);
DEFINE_AUTO(struct chart *, chart_free)

/* These enforce the limits above. The first four return an index; a known panel keeps its own. */
int chart_add_panel(struct chart *chart, const char *name, struct error *error);
int chart_add_state(struct chart *chart, const char *name, struct error *error);
int chart_add_page(struct chart *chart, const char *name, struct error *error);
int chart_add_value(struct chart *chart, const char *name, struct error *error);
/* "press", "hold", "end" or a switch, after fold_word(). Returns its trigger. */
int chart_add_trigger(struct chart *chart, const char *name, struct error *error);
/* Copies the constant. The condition is then the state's last. */
int chart_add_condition(struct chart *chart, int state, int value, enum comparison comparison,
			const char *constant, struct error *error);
/* An @interval_us of 0 makes the state a still. */
int chart_add_frame(struct chart *chart, int state, unsigned picture, uint64_t interval_us,
		    struct error *error);
/* @pairs belongs to @chart. */
int chart_add_pair(struct chart *chart, struct chart_pairs *pairs, struct chart_pair pair,
		   struct error *error);

/* Whether a deck file could spell this as the name of a state or a panel. */
int chart_check_name(const char *name, struct error *error);

int value_check_name(const char *name, struct error *error);

/* These ignore the case of ASCII letters, and return -1 if there is none. */
int chart_find_state(const struct chart *chart, const char *name);
int chart_find_page(const struct chart *chart, const char *name);
int chart_find_value(const struct chart *chart, const char *name);
/* @chart may be NULL, for only the triggers that every chart has. */
int chart_find_trigger(const struct chart *chart, const char *name);
const char *chart_trigger_name(const struct chart *chart, int trigger);
/* The name of the state or the page to which a move leads. */
const char *chart_target_name(const struct chart *chart, struct chart_pair move);
/* As numbers if both are; else only equal or not. @text is NULL for a value that is not set. */
bool chart_condition_holds(const struct chart_condition *condition, const char *text);
/* The oldest format of stores and bundles that can hold it. */
int chart_format_number(const struct chart *chart);
uint64_t chart_frame_interval_us(const struct chart_state *state, size_t frame);

/* The text of docs/store.md. chart_format() returns 0 or -ENOMEM; chart_parse() cuts up @text. */
int chart_format(const struct chart *chart, struct buffer *out);
int chart_parse(char *text, struct chart **ret, struct error *error);
/* Sets chart.digest. Returns 0 or -ENOMEM. */
int chart_seal(struct chart *chart);
