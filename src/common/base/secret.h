/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

#define SECRET_FILE_MAX (4 * KIB)

/* The path of the systemd credential @name, to free(); NULL if the service was given none. */
char *credential_path(const char *name);

/* Appends the one line of a file, however an editor saved it, without its line end. */
int secret_read(const char *path, struct buffer *out, struct error *error);
