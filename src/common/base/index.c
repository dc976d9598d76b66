/* SPDX-License-Identifier: MIT */
#include "base/index.h"

#include <errno.h>
#include <search.h>

#include "base/cleanup.h"

struct node {
	const char *name;
	int value;
	char storage[];
};

static int compare(const void *a, const void *b)
{
	return strcmp(((const struct node *)a)->name, ((const struct node *)b)->name);
}

int index_find(const struct index *index, const char *name)
{
	struct node **found = tfind(&(struct node){ name }, &index->root, compare);

	return found ? (*found)->value : -1;
}

int index_put(struct index *index, const char *name, int value)
{
	size_t size = strlen(name) + 1;
	struct node **found, *entry = malloc(sizeof(*entry) + size);

	if (!entry)
		return -ENOMEM;
	entry->name = memcpy(entry->storage, name, size);
	found = tsearch(entry, &index->root, compare);
	if (!found || *found != entry)
		free(entry);
	if (!found)
		return -ENOMEM;
	(*found)->value = value;
	return 0;
}

void index_clear(struct index *index)
{
	tdestroy(TAKE(index->root), free);
}
