/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "base/error.h"

#define OWN_SWITCHES_MAX 16
#define SWITCH_NAME_SIZE 33

/* The switches that parts have built in. The ids after them are for names that users choose. */
enum switch_id {
	SWITCH_MAIN,
	SWITCH_TOP,
	SWITCH_MIDDLE,
	SWITCH_BOTTOM,
	SWITCH_FIRST_OWN,
	SWITCH_COUNT = SWITCH_FIRST_OWN + OWN_SWITCHES_MAX,
};

enum gesture {
	GESTURE_PRESS,
	GESTURE_RELEASE,
	GESTURE_HOLD,
	GESTURE_REPEAT,
	GESTURE_CANCEL, /* in place of a release that no finger made */
};

/* The switches of one panel. All zero is none. */
struct switch_set {
	unsigned ids; /* 1 << enum switch_id for each */
	char own_names[OWN_SWITCHES_MAX][SWITCH_NAME_SIZE];
};

static inline bool switch_set_has(const struct switch_set *set, int id)
{
	return set->ids >> id & 1;
}

const char *switch_set_name(const struct switch_set *set, enum switch_id id);
/* In any spelling. Returns -1 if there is none. */
int switch_set_find(const struct switch_set *set, const char *name);
/* @name has been through fold_word(). Returns its id; a known switch keeps its own. */
int switch_set_add(struct switch_set *set, const char *name, struct error *error);
/* The one that is meant where none is named: main, else middle, else the first. */
enum switch_id switch_set_usual(const struct switch_set *set);

/* Refuses what a deck could not write after "on-" and "run-". */
int switch_check_name(const char *name, struct error *error);
/* Whether on-press and on-hold follow it: a rocker's middle stands in for a key's one switch. */
bool switch_is_main(const char *name);
