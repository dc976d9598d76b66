/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-event.h>

#include "base/cleanup.h"
#include "base/endpoint.h"
#include "base/secret.h"

/* What the clients that keep running need to start. */

DEFINE_AUTO(sd_event *, sd_event_unref)

/* A loop that ends with 0 on SIGTERM or SIGINT. Call it before any thread starts. */
int program_loop_new(sd_event **ret);

/* Exits with status 2. @why is NULL if getopt has spoken. */
_Noreturn void program_misused(const char *why);
