/* SPDX-License-Identifier: MIT */
#pragma once

/* Numbers by name, in logarithmic time. All zero is an empty index. */
struct index {
	void *root;
};

/* Returns -1 if @name is not there. */
int index_find(const struct index *index, const char *name);
/* Adds or replaces, and copies @name. @value is not negative. Returns 0 or -ENOMEM. */
int index_put(struct index *index, const char *name, int value);
void index_clear(struct index *index);
