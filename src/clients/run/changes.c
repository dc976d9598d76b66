/* SPDX-License-Identifier: MIT */
#include "run/changes.h"

#include <stdio.h>

#include "base/array.h"
#include "states/chart.h"

struct change {
	char cue_name[CHART_NAME_SIZE];
	uint64_t cued_us;
	int commands;
	uint64_t quiet_us; /* since when it has had none */
};

struct changes {
	struct change *items;
	size_t count;
};

struct changes *changes_new(void)
{
	return calloc(1, sizeof(struct changes));
}

void changes_free(struct changes *changes)
{
	if (changes)
		free(changes->items);
	free(changes);
}

static struct change *find(const struct changes *changes, const char *cue_name)
{
	for (size_t i = 0; i < changes->count; i++)
		if (strcasecmp(changes->items[i].cue_name, cue_name) == 0)
			return &changes->items[i];
	return NULL;
}

void changes_note_cue(struct changes *changes, const char *cue_name, uint64_t time_us)
{
	struct change *change = find(changes, cue_name);

	if (!change && ARRAY_GROW(changes->items, changes->count) < 0)
		return;
	change = change ? change : &changes->items[changes->count++];
	snprintf(change->cue_name, sizeof(change->cue_name), "%s", cue_name);
	change->cued_us = time_us;
	change->quiet_us = clock_now_us();
}

void changes_count_command(struct changes *changes, const char *cue_name, int count)
{
	struct change *change = find(changes, cue_name);

	if (!change)
		return;
	change->commands += count;
	change->quiet_us = clock_now_us();
}

bool changes_admit_reading(const struct changes *changes, const char *name, uint64_t begun_us,
			   uint64_t *ret_since_us)
{
	char cue_name[CHART_NAME_SIZE];
	const struct change *change;

	snprintf(cue_name, sizeof(cue_name), VALUE_CUE_FORMAT, name);
	change = find(changes, cue_name);
	if (change && (change->commands > 0 || begun_us < change->quiet_us))
		return false;
	*ret_since_us = change ? change->cued_us : 0;
	return true;
}
