/* SPDX-License-Identifier: MIT */
#include "parts/switch-set.h"

#include <stdio.h>
#include <string.h>

#include "base/parse.h"

static const char *const built_in_names[] = { "main", "top", "middle", "bottom", NULL };

const char *switch_set_name(const struct switch_set *set, enum switch_id id)
{
	return id < SWITCH_FIRST_OWN ? built_in_names[id] : set->own_names[id - SWITCH_FIRST_OWN];
}

int switch_set_find(const struct switch_set *set, const char *name)
{
	for (int id = 0; id < SWITCH_COUNT; id++)
		if (switch_set_has(set, id) && is_word(name, switch_set_name(set, id)))
			return id;
	return -1;
}

int switch_set_add(struct switch_set *set, const char *name, struct error *error)
{
	int id = switch_set_find(set, name);

	if (id < 0 && parse_choice(name, built_in_names, &id, NULL) < 0) {
		if (switch_check_name(name, error) < 0)
			return -EINVAL;
		for (id = SWITCH_FIRST_OWN; switch_set_has(set, id);)
			id++;
		if (id == SWITCH_COUNT)
			return error_set(error, ERROR_TOO_LARGE,
					 "a panel has at most %d switches beside main, top, middle "
					 "and bottom",
					 OWN_SWITCHES_MAX);
		snprintf(set->own_names[id - SWITCH_FIRST_OWN], SWITCH_NAME_SIZE, "%s", name);
	}
	set->ids |= 1u << id;
	return id;
}

enum switch_id switch_set_usual(const struct switch_set *set)
{
	if (!set->ids || switch_set_has(set, SWITCH_MAIN))
		return SWITCH_MAIN;
	return switch_set_has(set, SWITCH_MIDDLE) ? SWITCH_MIDDLE : __builtin_ctz(set->ids);
}

int switch_check_name(const char *name, struct error *error)
{
	static const char *const gestures[] = { "press", "release", "hold", "repeat", "end", NULL };

	if (!*name || *name == '-' || strlen(name) >= SWITCH_NAME_SIZE ||
	    name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-")])
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" cannot name a switch: use 1 to %d of a-z, 0-9 and, "
				 "after the first, '-'",
				 name, SWITCH_NAME_SIZE - 1);
	if (parse_choice(name, gestures, &(int){ 0 }, NULL) == 0)
		return error_set(
			error, ERROR_INVALID_ARGUMENT,
			"\"%s\" cannot name a switch, since decks use that word; choose another",
			name);
	return 0;
}

bool switch_is_main(const char *name)
{
	return strcmp(name, "main") == 0 || strcmp(name, "middle") == 0;
}
