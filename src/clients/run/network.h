/* SPDX-License-Identifier: MIT */
#pragma once

#include <ifaddrs.h>
#include <net/if.h>
#include <netinet/in.h>
#include <stdbool.h>
#include <stdint.h>

/* Finds the machine's main way to the network in the kernel's lists. There is no I/O here. */

struct network_door {
	char interface[IF_NAMESIZE];
	char address[INET6_ADDRSTRLEN];
};

/* Sets the interface to that of the default route, if /proc/net/route or ipv6_route has one. */
void network_find_route(const char *routes, const char *routes6, struct network_door *door);
/* Sets both to the best address, which is one of the door's interface if that has any. */
bool network_find_address(const struct ifaddrs *all, struct network_door *door);
/* From /proc/net/dev. */
bool network_count_bytes(const char *table, const char *interface, bool sent, uint64_t *ret);
