/* SPDX-License-Identifier: MIT */
#pragma once

#include "web/exchange.h"
#include "web/web.h"

/* What each path below the token means. @path is "" or starts with a slash. */

/* Once the headers are in: if the body is a command's payload, sets exchange->command. */
int routes_prepare(struct web *web, struct exchange *exchange, const char *method, const char *path,
		   struct error *error);
/* Once the body is in too. On success an answer has been given, or will be. */
int routes_serve(struct web *web, struct exchange *exchange, const char *method, const char *path,
		 struct error *error);
