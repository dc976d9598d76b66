/* SPDX-License-Identifier: MIT */
#pragma once

#include "main/options.h"

/* Serves until a signal ends it. Logs what goes wrong, and returns the exit status. */
int daemon_run(const struct options *options);
