/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-event.h>

#include "base/buffer.h"
#include "base/cleanup.h"
#include "base/error.h"

/* What the clients that keep running need to start. */

#define HOST_SIZE 256
#define SECRET_FILE_MAX (4 * KIB)

DEFINE_AUTO(sd_event *, sd_event_unref)

/* A loop that ends with 0 on SIGTERM or SIGINT. Call it before any thread starts. */
int program_loop_new(sd_event **ret);

/* Exits with status 2. @why is NULL if getopt has spoken. */
_Noreturn void program_misused(const char *why);

struct endpoint {
	char host[HOST_SIZE]; /* without brackets */
	int port;
};

/* HOST, HOST:PORT, [IPV6] or [IPV6]:PORT. */
int endpoint_parse(const char *text, int default_port, struct endpoint *ret, struct error *error);

/* The path of the systemd credential @name, to free(); NULL if the service was given none. */
char *credential_path(const char *name);

/* Appends the one line of a file, however an editor saved it, without its line end. */
int secret_read(const char *path, struct buffer *out, struct error *error);
