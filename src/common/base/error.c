/* SPDX-License-Identifier: MIT */
#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/unicode.h"

static const char *const names[ERROR_CODE_COUNT] = {
	[ERROR_FAILED] = "Failed",
	[ERROR_BAD_REQUEST] = "BadRequest",
	[ERROR_UNKNOWN_REQUEST] = "UnknownRequest",
	[ERROR_UNKNOWN_PANEL] = "UnknownPanel",
	[ERROR_UNKNOWN_STATE] = "UnknownState",
	[ERROR_NOT_FOUND] = "NotFound",
	[ERROR_INVALID_ARGUMENT] = "InvalidArgument",
	[ERROR_BAD_PICTURE] = "BadPicture",
	[ERROR_TOO_LARGE] = "TooLarge",
	[ERROR_OFFLINE] = "Offline",
	[ERROR_BUSY] = "Busy",
	[ERROR_TIMEOUT] = "Timeout",
	[ERROR_UNSUPPORTED] = "Unsupported",
	[ERROR_ACCESS_DENIED] = "AccessDenied",
	[ERROR_STORE_FAILED] = "StoreFailed",
};

void error_format(struct error *error, enum error_code code, const char *format, ...)
{
	/* A copy, because an argument may be the old message. */
	char message[sizeof(error->message)];
	va_list arguments;

	if (!error)
		return;
	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	utf8_make_printable(message);
	error->code = code;
	error->place = 0;
	memcpy(error->message, message, strlen(message) + 1);
}

void error_prefix(struct error *error, const char *format, ...)
{
	char context[sizeof(error->message)];
	va_list arguments;

	if (!error)
		return;
	va_start(arguments, format);
	vsnprintf(context, sizeof(context), format, arguments);
	va_end(arguments);
	error_format(error, error->code, "%s: %s", context, error->message);
}

const char *error_code_name(enum error_code code)
{
	return names[code];
}

enum error_code error_code_from_name(const char *name)
{
	for (int code = 0; code < ERROR_CODE_COUNT; code++)
		if (strcmp(names[code], name) == 0)
			return code;
	return ERROR_FAILED;
}
