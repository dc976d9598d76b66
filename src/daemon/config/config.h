/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdio.h>

#include "base/buffer.h"
#include "service/settings.h"

/* The configuration file: see oledd.conf(5). */

#define CONFIG_SIZE_MAX (256 * KIB)

/* Appends a line "@name:LINE: ..." to @problems for each thing that is wrong, and then fails. A
 * line "@name:LINE: warning: ..." is no failure. */
int config_parse(const char *name, const void *bytes, size_t size, struct settings **ret,
		 struct buffer *problems);

/* The wiring, for a person to hold against the board. */
void config_print(const struct settings *settings, FILE *out);

/* The configuration of a simulated board with NKK's and Osram's kinds of part. */
extern const char config_demo_board[];
