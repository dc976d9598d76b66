/* SPDX-License-Identifier: MIT */
#pragma once

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Makes array[count] exist, all zero, in an array that has only ever grown by this macro. The room
 * doubles when @count is a power of two, so no capacity need be kept. Gives 0 or -ENOMEM. */
#define ARRAY_GROW(array, count) array_grow(&(array), count, sizeof((array)[0]))

static inline int array_grow(void *address, size_t count, size_t item_size)
{
	char *items;

	memcpy(&items, address, sizeof(items));
	if ((count & (count - 1)) == 0) {
		items = reallocarray(items, count ? 2 * count : 1, item_size);
		if (!items)
			return -ENOMEM;
		memcpy(address, &items, sizeof(items));
	}
	memset(items + count * item_size, 0, item_size);
	return 0;
}
