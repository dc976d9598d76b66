/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/service.h"

/* One client of the socket. */
struct connection;

struct connections {
	LIST_HEAD(, connection) list;
	gid_t our_group;
};

/* Takes @fd, which does not block. The connection removes itself when it ends. With a @stranger,
 * nothing is read until that user turns out to be in our group. */
int connections_add(struct connections *connections, struct service *service, int fd,
		    const uid_t *stranger);
/* Sends what can be sent at once, and closes. */
void connections_close_all(struct connections *connections);
