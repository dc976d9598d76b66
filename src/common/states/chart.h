/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/bits.h"
#include "base/buffer.h"
#include "base/cleanup.h"
#include "base/clock.h"
#include "base/error.h"
#include "states/declaration.h"
#include "states/trigger.h"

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
#define CHART_CASES_MAX 32	/* likewise */
#define CHART_SETS_MAX 64	/* for one trigger */
#define CHART_TIMEOUT_MIN_US (10 * US_PER_MS)
#define CHART_FORMAT 3 /* the newest */
/* A deck's actions, and the text in which a runner names their triggers. */
#define CUES_MAX 65536
#define CUES_BYTES_MAX (8 * MIB)

/* In place of an index into chart.panels: the panel that shows the state, or every panel. */
#define CHART_OWN_PANEL (-1)
#define CHART_ALL_PANELS (-1)
/* Likewise, in a move whose value is the index of a page. */
#define CHART_PAGE (-2)
/* In place of the index of a state: where the panel came from. */
#define CHART_BACK (-1)
#define BACK_NAME "[back]"
/* Likewise: chart.setup. */
#define CHART_SETUP (-2)
#define SETUP_NAME "[setup]"
/* A case is named after its state, as "mic:1". No other name has this in it. */
#define CASE_MARK ":"
/* What stands for the state in the cues of a value's actions. */
#define VALUE_CUE_FORMAT "[value %s]"

/* Some of a chart's values. All zero is none. */
struct value_set {
	uint8_t bits[BITS_SIZE(CHART_VALUES_MAX - 1)];
};

static inline void value_set_add(struct value_set *set, int value)
{
	bits_set(set->bits, value, true);
}

static inline bool value_set_has(const struct value_set *set, int value)
{
	return bits_has(set->bits, value);
}

static inline void value_set_join(struct value_set *set, const struct value_set *more)
{
	for (size_t i = 0; i < sizeof(set->bits); i++)
		set->bits[i] |= more->bits[i];
}

/* Takes the lowest out. Returns -1 if it is empty. */
static inline int value_set_take_first(struct value_set *set)
{
	for (int i = 0; i < (int)sizeof(set->bits); i++) {
		if (set->bits[i]) {
			int first = 8 * i + __builtin_ctz(set->bits[i]);

			bits_set(set->bits, first, false);
			return first;
		}
	}
	return -1;
}

static inline bool value_sets_meet(const struct value_set *a, const struct value_set *b)
{
	uint8_t both = 0;

	for (size_t i = 0; i < sizeof(a->bits); i++)
		both |= a->bits[i] & b->bits[i];
	return both != 0;
}

/* A panel and the index of the state that it is given. */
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
	COMPARE_CHANGES, /* the "on-change" of a value, in chart.setup */
};

/* "==", "!=", "<=", ">=", "<", ">", "changes" and NULL. */
extern const char *const comparison_names[];

/* What must be true for a "when" to act. */
struct chart_guard {
	struct formula *formula; /* or else the next three */
	int value;		 /* an index into chart.values */
	enum comparison comparison;
	char *constant;
	struct value_set reads;
};

/* What a state does about one trigger. */
struct chart_rule {
	struct trigger trigger;
	struct chart_guard guard; /* for ON_VALUE */
	uint64_t after_us;	  /* for ON_TIMEOUT */
	struct assignment *sets;  /* made in order, before the moves */
	size_t set_count;
	struct chart_pairs moves;
};

struct chart_brightness {
	int panel;
	int level;
	struct template *template; /* NULL unless it gives the level */
};

struct chart_page {
	char name[CHART_NAME_SIZE];
	struct chart_pairs states;
};

/* A state's cases follow it as states of their own, which only it leads to. */
struct chart_state {
	char name[CHART_NAME_SIZE];
	int parent;	      /* itself, unless it is a case */
	struct formula *test; /* of a case */
	int case_count;
	struct value_set cases_read;
	struct chart_frame *frames;
	size_t frame_count;
	unsigned loops; /* runs before the end, after which the last frame stays; 0 to repeat */
	/* One for each trigger that has moves, in a fixed order; then the conditions, in theirs. */
	struct chart_rule *rules;
	size_t rule_count;
	size_t condition_count;
	struct value_set conditions_read;
	bool awaits_hold;	/* as if it had a rule for one: a client acts on it */
	struct live_face *face; /* drawn over the frames; NULL if those are all that is shown */
	int icon; /* from 1, in chart.icons: the face's, if the daemon fits it; or 0 */
	struct chart_row *rows; /* if it has any, its face only gives them their defaults */
	size_t row_count;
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
	struct buffer *icons; /* PNGs */
	size_t icon_count;
	size_t cell_face_count;
	struct chart_pairs starts;
	struct chart_state setup;	     /* which has only conditions, and no panel */
	struct chart_brightness *brightness; /* at most one for each panel */
	size_t brightness_count;
	size_t frame_count;
	size_t move_count;
	unsigned picture_count; /* the highest number in use */
	char digest[17];	/* of a parsed one: tells it from other charts */
};

struct chart *chart_new(void);
void chart_free(struct chart *chart);
DEFINE_AUTO(struct chart *, chart_free)

/* These enforce the limits above. The first five return an index; a known panel keeps its own. */
int chart_add_panel(struct chart *chart, const char *name, struct error *error);
int chart_add_state(struct chart *chart, const char *name, struct error *error);
/* For the last state that is no case. */
/* There is room for one more that @is_last_resort, as which an export has the state itself. */
int chart_add_case(struct chart *chart, bool is_last_resort, struct error *error);
int chart_add_page(struct chart *chart, const char *name, struct error *error);
int chart_add_value(struct chart *chart, const char *name, struct error *error);
/* A name that parts have, or that the chart knows, changes nothing. */
int chart_add_switch(struct chart *chart, const char *name, struct error *error);
/* The state's rule for a trigger whose switch has been added, which is made if there is none. It
 * moves when the state gets another. */
int chart_add_rule(struct chart *chart, int state, const struct trigger *trigger,
		   struct chart_rule **ret, struct error *error);
/* Copies the constant. @state may be CHART_SETUP. The condition is then the state's last rule. */
int chart_add_condition(struct chart *chart, int state, int value, enum comparison comparison,
			const char *constant, struct error *error);
/* These four compile their texts, and a failure has its error.place. */
int chart_add_formula_condition(struct chart *chart, int state, const char *text,
				struct error *error);
int chart_set_test(struct chart *chart, int state, const char *text, struct error *error);
int chart_add_set(struct chart *chart, int state, const struct trigger *trigger, const char *text,
		  struct error *error);
int chart_add_brightness(struct chart *chart, int panel, const char *text, struct error *error);
int chart_add_timeout(struct chart *chart, int state, uint64_t after_us, struct error *error);
int chart_set_face(struct chart *chart, int state, const char *words, bool has_icon,
		   struct error *error);
/* An @interval_us of 0 makes the state a still. */
int chart_add_frame(struct chart *chart, int state, unsigned picture, uint64_t interval_us,
		    struct error *error);
/* @pairs belongs to @chart. */
int chart_add_pair(struct chart *chart, struct chart_pairs *pairs, struct chart_pair pair,
		   struct error *error);

/* Whether a deck file could spell this as the name of a state or a panel. */
int chart_check_name(const char *name, struct error *error);

int value_check_name(const char *name, struct error *error);

static inline struct chart_state *chart_state_at(struct chart *chart, int state)
{
	return state == CHART_SETUP ? &chart->setup : &chart->states[state];
}

static inline bool chart_is_case(const struct chart *chart, size_t state)
{
	return chart->states[state].parent != (int)state;
}

/* These ignore the case of ASCII letters, and return -1 if there is none. A case is no state here.
 */
int chart_find_state(const struct chart *chart, const char *name);
int chart_find_page(const struct chart *chart, const char *name);
int chart_find_value(const struct chart *chart, const char *name);
/* Its place among the switches that parts have and those that were added; -1 if it is neither. */
int chart_find_switch(const struct chart *chart, const char *name);
/* The rule with exactly this trigger, or the one that suits what has happened best; or NULL. */
const struct chart_rule *chart_find_rule(const struct chart_state *state,
					 const struct trigger *trigger);
const struct chart_rule *chart_choose_rule(const struct chart_state *state,
					   const struct trigger *happened);
/* The name of the state or the page to which a move leads. */
const char *chart_target_name(const struct chart *chart, struct chart_pair move);
struct value_reader;
bool chart_guard_holds(const struct chart_guard *guard, const struct value_reader *reader);
/* As a deck has it, after "when =". */
void chart_guard_describe(const struct chart *chart, const struct chart_guard *guard,
			  struct buffer *out);
/* The first of the state's cases whose test holds, or else the state. */
const struct chart_state *chart_choose_case(const struct chart_state *state,
					    const struct value_reader *reader);
uint64_t chart_frame_interval_us(const struct chart_state *state, size_t frame);

/* The text of docs/store.md. chart_format() returns 0 or -ENOMEM; chart_parse() cuts up @text. */
int chart_format(const struct chart *chart, struct buffer *out);
int chart_parse(char *text, struct chart **ret, struct error *error);
/* The oldest format of stores and bundles that can hold it. */
int chart_format_number(const struct chart *chart);
/* Sets chart.digest. Returns 0 or -ENOMEM. */
int chart_seal(struct chart *chart);
