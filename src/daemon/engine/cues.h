/* SPDX-License-Identifier: MIT */
#pragma once

#include "states/chart.h"

/* The triggers for which a runner has actions. The daemon knows an action only by its number. */
struct cues;

struct cue {
	const char *state;
	struct trigger trigger;
	int action;
};

/* @text has a line "STATE TRIGGER" for each action, which are numbered from 0. @runner is only ever
 * compared. */
int cues_new(const char *text, const void *runner, struct cues **ret, struct error *error);
/* Both take NULL. Not for two threads at once. */
struct cues *cues_ref(struct cues *cues);
void cues_unref(struct cues *cues);
DEFINE_AUTO(struct cues *, cues_unref)

/* NULL for no @cues. */
const void *cues_runner(const struct cues *cues);
size_t cues_memory(const struct cues *cues);

struct cue_list {
	const struct cue *items;
	size_t count;
};

/* Those of the state's that suit what has happened best, in the order of their actions. @cues may
 * be NULL. */
struct cue_list cues_choose(const struct cues *cues, const char *state,
			    const struct trigger *happened);
