/* SPDX-License-Identifier: MIT */
#pragma once

#include <signal.h>
#include <systemd/sd-event.h>

/* Keeps the deck at @path loaded and served until one of the @stops comes, which are blocked, or
 * another deck takes its place. Returns the exit status. */
int runner_run(sd_event *loop, const sigset_t *stops, const char *socket_path, const char *path);
