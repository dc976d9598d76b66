/* SPDX-License-Identifier: MIT */
#pragma once

#include <syslog.h>

#include "base/macro.h"

/* Writes one line to standard error, from any thread: with its priority when that is the journal,
 * else after the program's name. Control characters are replaced, so a message cannot forge
 * another. Debug lines appear only when $OLEDD_DEBUG is set. */
void log_line(int priority, const char *format, ...) PRINTF_LIKE(2, 3);

#define log_error(...) log_line(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_line(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_line(LOG_INFO, __VA_ARGS__)
#define log_debug(...) log_line(LOG_DEBUG, __VA_ARGS__)
