/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "base/error.h"

#define TOKEN_LENGTH_MIN 16
#define TOKEN_LENGTH_MAX 128
#define GUARD_NAMES_MAX 8

/* Who may talk to the server. */
struct guard {
	char token[TOKEN_LENGTH_MAX + 1];
	bool loopback_only;
	const char *names[GUARD_NAMES_MAX + 1]; /* further values of Host */
};

/* Reads the token from @path, or makes a random one if that is NULL. */
int guard_set_token(struct guard *guard, const char *path, struct error *error);

/* Checks a request's path and headers, which are NULL if absent. *@ret_rest is what follows
 * "/TOKEN" in @path: nothing, or a slash and more. */
int guard_admit(const struct guard *guard, const char *path, const char *host, const char *origin,
		const char **ret_rest, struct error *error);
