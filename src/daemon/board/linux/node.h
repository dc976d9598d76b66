/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"

/* Words the failure @r to open a device node, with the remedy if it is missing or forbidden.
 * Returns @r. */
int node_open_failed(const char *path, int r, struct error *error);
