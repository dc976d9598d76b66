/* SPDX-License-Identifier: MIT */
#include "states/chart.h"

#include <stdio.h>

#include "base/array.h"
#include "base/unicode.h"

const char *const trigger_names[] = { "press", "hold", "top", "middle", "bottom", "end", NULL };

struct chart *chart_new(void)
{
	return calloc(1, sizeof(struct chart));
}

void chart_free(struct chart *chart)
{
	if (!chart)
		return;
	for (size_t i = 0; i < chart->state_count; i++) {
		free(chart->states[i].frames);
		for (int trigger = 0; trigger < TRIGGER_COUNT; trigger++)
			free(chart->states[i].moves[trigger].items);
	}
	free(chart->states);
	free(chart->panels);
	free(chart->starts.items);
	free(chart->brightness.items);
	free(chart);
}

int chart_check_name(const char *name, struct error *error)
{
	char printable[CHART_NAME_SIZE];
	size_t length = strlen(name);

	if (length == 0 || length >= CHART_NAME_SIZE)
		return error_set(error, ERROR_INVALID_ARGUMENT, "a name has 1 to %d bytes",
				 CHART_NAME_SIZE - 1);
	memcpy(printable, name, length + 1);
	utf8_make_printable(printable);
	if (strcmp(printable, name) != 0 || strpbrk(name, ",:;\"[]") || name[0] == ' ' ||
	    name[length - 1] == ' ')
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%s\" cannot be a name: leave out , : ; \" [ ] and control "
				 "characters",
				 name);
	if (strstr(name, " # "))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%s\" cannot be a name: # between spaces starts a comment",
				 name);
	return 0;
}

static int too_many(const char *what, int limit, struct error *error)
{
	return error_set(error, ERROR_TOO_LARGE, "a deck has at most %d %s", limit, what);
}

int chart_add_panel(struct chart *chart, const char *name, struct error *error)
{
	int r = chart_check_name(name, error);

	if (r < 0)
		return r;
	for (size_t i = 0; i < chart->panel_count; i++)
		if (strcmp(chart->panels[i], name) == 0)
			return (int)i;
	if (chart->panel_count == CHART_PANELS_MAX)
		return too_many("panels", CHART_PANELS_MAX, error);
	if (ARRAY_GROW(chart->panels, chart->panel_count) < 0)
		return error_no_memory(error);
	snprintf(chart->panels[chart->panel_count], CHART_NAME_SIZE, "%s", name);
	return (int)chart->panel_count++;
}

int chart_add_state(struct chart *chart, const char *name, struct error *error)
{
	int r = chart_check_name(name, error);

	if (r < 0)
		return r;
	if (chart->state_count == CHART_STATES_MAX)
		return too_many("states", CHART_STATES_MAX, error);
	if (ARRAY_GROW(chart->states, chart->state_count) < 0)
		return error_no_memory(error);
	snprintf(chart->states[chart->state_count].name, CHART_NAME_SIZE, "%s", name);
	return (int)chart->state_count++;
}

int chart_add_frame(struct chart *chart, int state, unsigned picture, uint64_t interval_us,
		    struct error *error)
{
	struct chart_state *to = &chart->states[state];
	uint64_t start_us = to->frame_count ? to->frames[to->frame_count - 1].end_us : 0;

	if (to->frame_count > 0 && (start_us == 0 || interval_us == 0))
		return error_set(error, ERROR_INVALID_ARGUMENT, "each frame needs a time");
	if (interval_us > CHART_INTERVAL_MAX_US ||
	    (interval_us > 0 && interval_us < CHART_INTERVAL_MIN_US))
		return error_set(error, ERROR_INVALID_ARGUMENT, "a frame lasts from 1ms to 1d");
	if (picture > CHART_PICTURES_MAX)
		return too_many("pictures", CHART_PICTURES_MAX, error);
	if (chart->frame_count == CHART_FRAMES_MAX)
		return too_many("frames", CHART_FRAMES_MAX, error);
	if (ARRAY_GROW(to->frames, to->frame_count) < 0)
		return error_no_memory(error);
	to->frames[to->frame_count++] = (struct chart_frame){ picture, start_us + interval_us };
	chart->frame_count++;
	chart->picture_count = MAX(chart->picture_count, picture);
	return 0;
}

int chart_add_pair(struct chart *chart, struct chart_pairs *pairs, struct chart_pair pair,
		   struct error *error)
{
	for (size_t i = 0; i < pairs->count; i++) {
		if (pairs->items[i].panel != pair.panel)
			continue;
		if (pair.panel < 0)
			return error_set(error, ERROR_INVALID_ARGUMENT,
					 "only one entry may be without a panel");
		return error_set(error, ERROR_INVALID_ARGUMENT, "the panel \"%s\" is named twice",
				 chart->panels[pair.panel]);
	}
	if (chart->move_count == CHART_MOVES_MAX)
		return too_many("moves", CHART_MOVES_MAX, error);
	if (ARRAY_GROW(pairs->items, pairs->count) < 0)
		return error_no_memory(error);
	pairs->items[pairs->count++] = pair;
	chart->move_count++;
	return 0;
}

int chart_find_state(const struct chart *chart, const char *name)
{
	for (size_t i = 0; i < chart->state_count; i++)
		if (strcasecmp(chart->states[i].name, name) == 0)
			return (int)i;
	return -1;
}

uint64_t chart_frame_interval_us(const struct chart_state *state, size_t frame)
{
	return state->frames[frame].end_us - (frame > 0 ? state->frames[frame - 1].end_us : 0);
}
