/* SPDX-License-Identifier: MIT */
#pragma once

#include "ctl/ctl.h"

/* Explains the command's verb, its group of verbs, or all of them. */
void help_print(struct ctl *ctl);

/* For the shells' completion scripts. Prints, a line each, what the last of @words could become,
 * or ":files" to have the shell offer its own. */
void complete_print(char *const *words, size_t count);
