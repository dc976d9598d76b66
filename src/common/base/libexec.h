/* SPDX-License-Identifier: MIT */
#pragma once

#include <limits.h>

/* The path of one of our programs that users do not start. It is looked for in @folder, beside the
 * caller's own in a build, and then in the caller's installation, wherever that has been moved. */
const char *libexec_find(const char *name, const char *folder, char ret[PATH_MAX]);
