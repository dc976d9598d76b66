/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "main/options.h"
#include "service/settings.h"

/* Which configuration applies. These log what goes wrong. */

/* @text, which is empty, gets the file as it was read. */
int config_file_load(const struct options *options, struct settings **ret, struct buffer *text);

/* Under systemd, keeps a copy of the configuration that the panels are about to run on. The file
 * itself may be edited, or broken, by the time that a crash calls for --safe-off. */
void config_file_keep_running_copy(const struct buffer *text);
/* That copy if there is one, and else as config_file_load(). */
int config_file_load_running(const struct options *options, struct settings **ret);
/* Warns of lines and devices that this machine cannot give, or that look mistyped. */
void config_file_inspect(const struct options *options, const struct settings *settings);
