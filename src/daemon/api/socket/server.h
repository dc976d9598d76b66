/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/service.h"

/* The Unix socket: see oledd-socket(7). */
struct socket_server;

/* Replaces a socket that nobody listens on, and nothing else. */
int socket_server_new(struct service *service, const char *path, struct socket_server **ret,
		      struct error *error);
void socket_server_free(struct socket_server *server);
DEFINE_AUTO(struct socket_server *, socket_server_free)
