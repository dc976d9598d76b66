/* SPDX-License-Identifier: MIT */
#pragma once

#include "web/web.h"

/* Serves HTTP on @listen_fd, which it takes over, until web->loop ends. */
int server_run(struct web *web, int listen_fd, struct error *error);
