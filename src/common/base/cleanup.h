/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* AUTO(thing_free) frees a pointer, unless it is NULL, when it leaves its scope. */
#define AUTO(function) __attribute__((cleanup(function##_at_scope_end)))
#define DEFINE_AUTO(type, function)                                             \
	static inline __attribute__((unused)) void function##_at_scope_end(     \
		type *pointer) /* NOLINT(bugprone-macro-parentheses): a type */ \
	{                                                                       \
		if (*pointer)                                                   \
			function(*pointer);                                     \
	}

#define AUTO_FREE __attribute__((cleanup(free_at_scope_end)))
#define AUTO_CLOSE __attribute__((cleanup(close_and_reset)))

/* Hands a pointer or a descriptor over, so that the end of its scope leaves it alone. */
#define TAKE(pointer) ((__typeof__(pointer))take_pointer(&(pointer)))
#define TAKE_FD(fd) take_fd(&(fd))

static inline void *take_pointer(void *address)
{
	void *value, *none = NULL;

	memcpy(&value, address, sizeof(value));
	memcpy(address, &none, sizeof(none));
	return value;
}

static inline int take_fd(int *fd)
{
	int value = *fd;

	*fd = -1;
	return value;
}

static inline void free_at_scope_end(void *address)
{
	free(take_pointer(address));
}

static inline void close_and_reset(int *fd)
{
	if (*fd >= 0)
		close(take_fd(fd));
}
