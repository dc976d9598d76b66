/* SPDX-License-Identifier: MIT */
#include "engine/cues.h"

#include <strings.h>

#include "base/array.h"
#include "base/words.h"

struct cues {
	unsigned references;
	const void *runner;
	char *text; /* cut up, and holding the names of the states */
	size_t text_size;
	struct cue *items; /* by state, then by trigger */
	size_t count;
};

static int compare(const void *first, const void *second)
{
	const struct cue *a = first, *b = second;
	int order = strcasecmp(a->state, b->state);

	if (order == 0)
		order = (int)a->trigger.occasion - (int)b->trigger.occasion;
	if (order == 0)
		order = strcmp(a->trigger.switch_name, b->trigger.switch_name);
	return order != 0 ? order : a->action - b->action;
}

static int add_line(struct cues *cues, char *line, struct error *error)
{
	struct cue cue = { .action = (int)cues->count };
	struct words words;
	int r = words_split(line, &words, error);

	if (r < 0)
		return r;
	if (words.argument_count != 2 || words.option_count > 0)
		return error_set(error, ERROR_INVALID_ARGUMENT, "it is not \"STATE TRIGGER\"");
	if (cues->count == CUES_MAX)
		return error_set(error, ERROR_TOO_LARGE, "a deck has at most %d actions", CUES_MAX);
	cue.state = words.arguments[0];
	r = trigger_parse(words.arguments[1], &cue.trigger, error);
	if (r < 0)
		return r;
	if (ARRAY_GROW(cues->items, cues->count) < 0)
		return error_no_memory(error);
	cues->items[cues->count++] = cue;
	return 0;
}

int cues_new(const char *text, const void *runner, struct cues **ret, struct error *error)
{
	AUTO(cues_unref) struct cues *cues = malloc(sizeof(*cues));

	if (!cues)
		return error_no_memory(error);
	*cues = (struct cues){
		.references = 1, .runner = runner, .text = strdup(text), .text_size = strlen(text)
	};
	if (!cues->text)
		return error_no_memory(error);
	for (char *rest = cues->text; rest && *rest;) {
		int r = add_line(cues, strsep(&rest, "\n"), error);

		if (r < 0) {
			error_prefix(error, "line %zu", cues->count + 1);
			return r;
		}
	}
	if (cues->count > 0)
		qsort(cues->items, cues->count, sizeof(cues->items[0]), compare);
	*ret = TAKE(cues);
	return 0;
}

struct cues *cues_ref(struct cues *cues)
{
	if (cues)
		cues->references++;
	return cues;
}

void cues_unref(struct cues *cues)
{
	if (!cues || --cues->references > 0)
		return;
	free(cues->items);
	free(cues->text);
	free(cues);
}

const void *cues_runner(const struct cues *cues)
{
	return cues ? cues->runner : NULL;
}

size_t cues_memory(const struct cues *cues)
{
	return cues->text_size + cues->count * sizeof(cues->items[0]);
}

static size_t first_of_state(const struct cues *cues, const char *state)
{
	size_t low = 0, high = cues->count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (strcasecmp(cues->items[middle].state, state) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

struct cue_list cues_choose(const struct cues *cues, const char *state,
			    const struct trigger *happened)
{
	struct cue_list best = { 0 };
	int best_fit = 0;

	for (size_t i = cues ? first_of_state(cues, state) : 0;
	     cues && i < cues->count && strcasecmp(cues->items[i].state, state) == 0; i++) {
		int fit = trigger_fit(&cues->items[i].trigger, happened);

		if (fit > best_fit) {
			best = (struct cue_list){ .items = &cues->items[i] };
			best_fit = fit;
		}
		best.count += fit > 0 && fit == best_fit;
	}
	return best;
}
