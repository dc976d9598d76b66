/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/service.h"

/* One client of the socket. */
struct connection;

struct connections {
	LIST_HEAD(, connection) list;
	size_t count;
};

/* Takes @fd, which does not block. The connection removes itself when it ends. */
int connections_add(struct connections *connections, struct service *service, int fd);
/* Sends what can be sent at once, and closes. */
void connections_close_all(struct connections *connections);
