/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/error.h"

#define HOST_SIZE 256

struct endpoint {
	char host[HOST_SIZE]; /* without brackets */
	int port;
};

/* HOST, HOST:PORT, [IPV6] or [IPV6]:PORT. */
int endpoint_parse(const char *text, int default_port, struct endpoint *ret, struct error *error);
