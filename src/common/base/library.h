/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

/*
 * A shared library that is loaded when it is first needed, so that a program which never needs it
 * starts sooner and stays smaller. Given a macro that lists the functions, as in
 *
 *	#define FUNCTIONS(F) F(foo_open) F(foo_close)
 *	DEFINE_LIBRARY(foo, "libfoo.so.1", FUNCTIONS);
 *
 * call foo.foo_open() once library_load(&foo.library) has returned true.
 */
struct library {
	const char *file;
	const char *names; /* each ends with a NUL, and an empty one ends them */
	atomic_bool loaded;
	bool failed;
};

#define LIBRARY_POINTER(function) __typeof__(function) *(function);
#define LIBRARY_NAME(function) #function "\0"
#define DEFINE_LIBRARY(variable, file, FUNCTIONS) \
	static struct {                           \
		struct library library;           \
		FUNCTIONS(LIBRARY_POINTER)        \
	}(variable) = { { file, FUNCTIONS(LIBRARY_NAME) } }

/* Safe on any thread. A library that is not installed is not looked for again. */
bool library_load(struct library *library);
