/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* The table in verbs.c feeds dispatch, the checks of a command line, help and completion. */

struct ctl;

enum option_type {
	OPTION_FLAG,
	OPTION_TEXT,
	OPTION_NUMBER, /* from @min to @max */
	OPTION_PIXELS, /* the same, with or without "px" */
	OPTION_TIME,
	OPTION_TIME_OR_NEVER, /* where never is what leaving it out means */
	OPTION_COLOR,
	OPTION_CHOICE,
	OPTION_OF_FACE, /* the face's option of this name, or without one all of them */
};

struct verb_option {
	const char *name;
	enum option_type type;
	const char *value; /* as help shows it: "FILE", or for a choice "yes|no" */
	const char *summary;
	const char *request_name; /* under which the daemon gets it; NULL if it is ours alone */
	int min;
	int max;
};

#define VERB_OPTIONS_MAX 32

struct verb {
	const char *name; /* one word or two */
	/* One word for each: "[X]" may be left out, "X..." repeated, and "a|b" lists words. */
	const char *arguments;
	/* Returns 0, or a negative errno with the reason in ctl->error. */
	int (*run)(struct ctl *ctl);
	const char *summary;
	const struct verb_option *options[VERB_OPTIONS_MAX + 1]; /* see verb_options() */
	const char *details; /* more lines for its help, or NULL */
};

extern const struct verb verbs[];
extern const size_t verb_count;
/* Ends with NULL. */
extern const struct verb_option *const global_options[];

/* With those of a face filled in. The list ends with NULL, and lasts until the next call. */
const struct verb_option *const *verb_options(const struct verb *verb);

/* show.c */
int verb_show(struct ctl *ctl);
int verb_text(struct ctl *ctl);
int verb_play(struct ctl *ctl);
/* control.c */
int verb_forward(struct ctl *ctl);
int verb_setting(struct ctl *ctl);
int verb_sync(struct ctl *ctl);
int verb_forward_to_all(struct ctl *ctl);
int verb_press(struct ctl *ctl);
int verb_release(struct ctl *ctl);
int verb_simulate(struct ctl *ctl);
/* status.c */
int verb_list(struct ctl *ctl);
int verb_status(struct ctl *ctl);
int verb_snapshot(struct ctl *ctl);
/* store.c */
int verb_store_put(struct ctl *ctl);
int verb_store_get(struct ctl *ctl);
int verb_store_list(struct ctl *ctl);
int verb_store_attribute(struct ctl *ctl);
/* deck.c */
int verb_deck_load(struct ctl *ctl);
int verb_deck_check(struct ctl *ctl);
int verb_deck_graph(struct ctl *ctl);
int verb_deck_expand(struct ctl *ctl);
int verb_deck_export(struct ctl *ctl);
int verb_run(struct ctl *ctl);
/* values.c */
int verb_set(struct ctl *ctl);
int verb_get(struct ctl *ctl);
int verb_values(struct ctl *ctl);
int verb_page(struct ctl *ctl);
/* A file each */
int verb_kit_import(struct ctl *ctl);
int verb_life(struct ctl *ctl);
int verb_stream(struct ctl *ctl);
int verb_view(struct ctl *ctl);
/* watch.c */
int verb_watch(struct ctl *ctl);
int verb_trace(struct ctl *ctl);
