/* SPDX-License-Identifier: MIT */
#include "base/log.h"

#include <errno.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/unicode.h"

/* $JOURNAL_STREAM is inherited across redirections, so it must name our own stream. */
static bool stderr_is_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat status;
	char ours[64];

	if (!stream || fstat(STDERR_FILENO, &status) < 0)
		return false;
	snprintf(ours, sizeof(ours), "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
	return strcmp(stream, ours) == 0;
}

void log_line(int priority, const char *format, ...)
{
	int saved_errno = errno;
	char message[1024];
	va_list arguments;

	if (priority == LOG_DEBUG && !getenv("OLEDD_DEBUG"))
		return;
	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	utf8_make_printable(message);

	if (stderr_is_journal())
		fprintf(stderr, "<%d>%s\n", priority, message);
	else
		fprintf(stderr, "%s: %s\n", program_invocation_short_name, message);
	errno = saved_errno;
}
