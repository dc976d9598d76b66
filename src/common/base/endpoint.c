/* SPDX-License-Identifier: MIT */
#include "base/endpoint.h"

#include <string.h>

#include "base/parse.h"

int endpoint_parse(const char *text, int default_port, struct endpoint *ret, struct error *error)
{
	struct endpoint endpoint = { .port = default_port };
	bool bracketed = text[0] == '[';
	const char *host = text + bracketed;
	size_t length = strcspn(host, bracketed ? "]" : ":/@ ");
	const char *rest = host + length;
	bool closed = bracketed && *rest == ']';

	rest += closed;
	if (length == 0 || length >= sizeof(endpoint.host) || bracketed != closed ||
	    (*rest && (*rest != ':' || parse_int(rest + 1, 0, 65535, &endpoint.port, NULL) < 0)))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "\"%.64s\" is not HOST:PORT or [IPV6-ADDRESS]:PORT, with a port "
				 "of at most 65535",
				 text);
	memcpy(endpoint.host, host, length);
	*ret = endpoint;
	return 0;
}
