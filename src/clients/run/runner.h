/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-event.h>

/* Keeps the deck at @path loaded and working, until the loop ends or another deck takes its place.
 * Returns an exit status. SIGCHLD must be blocked. */
int runner_run(sd_event *loop, const char *socket_path, const char *path);
