/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <sys/signalfd.h>

/* A reload is a SIGHUP. One that was queued and not merely sent is answered, which lets the
 * service manager wait for the outcome without knowing where the socket is. */

/* Logs why it failed. */
int reload_request(int pid);
void reload_answer(const struct signalfd_siginfo *request, bool done);
