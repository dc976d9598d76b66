/* SPDX-License-Identifier: MIT */
#pragma once

#include <errno.h>

#include "base/macro.h"

/* Clients see these by name, on the socket and on D-Bus: see oledd-socket(7). */
enum error_code {
	ERROR_FAILED,
	ERROR_BAD_REQUEST,
	ERROR_UNKNOWN_REQUEST,
	ERROR_UNKNOWN_PANEL,
	ERROR_UNKNOWN_STATE,
	ERROR_NOT_FOUND,
	ERROR_INVALID_ARGUMENT,
	ERROR_BAD_PICTURE,
	ERROR_TOO_LARGE,
	ERROR_OFFLINE,
	ERROR_BUSY,
	ERROR_TIMEOUT,
	ERROR_UNSUPPORTED,
	ERROR_ACCESS_DENIED,
	ERROR_STORE_FAILED,
	ERROR_CODE_COUNT,
};

/* A failure in words for a person: the cause and, where there is one, the remedy. */
struct error {
	enum error_code code;
	char message[512]; /* valid UTF-8 without control characters */
	size_t place; /* the byte of the text being read at which it is, from 1; 0 if not known */
};

/* These fill in @error, which may be NULL. */
void error_format(struct error *error, enum error_code code, const char *format, ...)
	PRINTF_LIKE(3, 4);
/* Puts "CONTEXT: " before the message. */
void error_prefix(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* For a failure in a text that began @offset bytes into a larger one. */
static inline void error_shift(struct error *error, size_t offset)
{
	if (error && error->place > 0)
		error->place += offset;
}

/* error_format() as an expression, whose value is the code's negative errno. */
#define error_set(error, code, ...) (error_format(error, code, __VA_ARGS__), error_code_errno(code))
#define error_no_memory(error) error_set(error, ERROR_FAILED, "out of memory")

const char *error_code_name(enum error_code code);
/* ERROR_FAILED for a name that this version does not know. */
enum error_code error_code_from_name(const char *name);

static inline int error_code_errno(enum error_code code)
{
	switch (code) {
	case ERROR_BAD_REQUEST:
		return -EPROTO;
	case ERROR_UNKNOWN_PANEL:
		return -ENODEV;
	case ERROR_UNKNOWN_STATE:
	case ERROR_NOT_FOUND:
		return -ENOENT;
	case ERROR_INVALID_ARGUMENT:
		return -EINVAL;
	case ERROR_BAD_PICTURE:
		return -EBADMSG;
	case ERROR_TOO_LARGE:
		return -EMSGSIZE;
	case ERROR_OFFLINE:
		return -ENXIO;
	case ERROR_BUSY:
		return -EBUSY;
	case ERROR_TIMEOUT:
		return -ETIMEDOUT;
	case ERROR_UNKNOWN_REQUEST:
	case ERROR_UNSUPPORTED:
		return -EOPNOTSUPP;
	case ERROR_ACCESS_DENIED:
		return -EACCES;
	default:
		return -EIO;
	}
}
