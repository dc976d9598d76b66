/* SPDX-License-Identifier: MIT */
#include "run/network.h"

#include <net/route.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LINK_LOCAL_NET 0xA9FE /* 169.254 */
#define COLUMN_BYTES_SENT 9

/* Where a list of routes has what, and how it writes its numbers. */
struct route_columns {
	int interface;
	int mask;
	int flags;
	int metric;
	int metric_base;
};

static const char *next_line(const char *line)
{
	line += strcspn(line, "\n");
	return line + (*line == '\n');
}

static const char *column(const char *line, int number)
{
	for (line += strspn(line, " \t"); number > 0; number--) {
		line += strcspn(line, " \t:\n");
		line += strspn(line, " \t:");
	}
	return line;
}

static bool find_route(const char *line, const struct route_columns *columns,
		       struct network_door *door)
{
	uint64_t best = UINT64_MAX;

	for (; *line; line = next_line(line)) {
		const char *name = column(line, columns->interface),
			   *mask = column(line, columns->mask);
		uint64_t metric =
			strtoull(column(line, columns->metric), NULL, columns->metric_base);
		unsigned long flags = strtoul(column(line, columns->flags), NULL, 16);

		if (*mask != '0' || strtoul(mask, NULL, 16) != 0 ||
		    (flags & (RTF_UP | RTF_REJECT)) != RTF_UP || *name == '*' || metric >= best)
			continue;
		best = metric;
		snprintf(door->interface, sizeof(door->interface), "%.*s",
			 (int)strcspn(name, " \t\n"), name);
	}
	return best != UINT64_MAX;
}

void network_find_route(const char *routes, const char *routes6, struct network_door *door)
{
	static const struct route_columns four = {
		.interface = 0, .flags = 3, .metric = 6, .mask = 7, .metric_base = 10
	};
	static const struct route_columns six = {
		.mask = 1, .metric = 5, .flags = 8, .interface = 9, .metric_base = 16
	};

	if (!find_route(routes, &four, door))
		find_route(routes6, &six, door);
}

/* 0 for one that is of no use. Beyond the link counts most, then the door's, then IPv4. */
static int rank(const struct ifaddrs *each, const char *interface)
{
	const struct sockaddr_in *in = (const void *)each->ifa_addr;
	const struct sockaddr_in6 *in6 = (const void *)each->ifa_addr;
	int is_doors = strcmp(each->ifa_name, interface) == 0;

	if (!in || (each->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) != IFF_RUNNING)
		return 0;
	if (in->sin_family == AF_INET)
		return ntohl(in->sin_addr.s_addr) >> 16 == LINK_LOCAL_NET ? 1 : 3 + 2 * is_doors;
	return in->sin_family == AF_INET6 && !IN6_IS_ADDR_LINKLOCAL(&in6->sin6_addr)
		       ? 2 + 2 * is_doors
		       : 0;
}

bool network_find_address(const struct ifaddrs *all, struct network_door *door)
{
	const struct ifaddrs *best = NULL;

	for (const struct ifaddrs *each = all; each; each = each->ifa_next)
		if (rank(each, door->interface) > (best ? rank(best, door->interface) : 0))
			best = each;
	if (!best)
		return false;
	snprintf(door->interface, sizeof(door->interface), "%.*s",
		 (int)strcspn(best->ifa_name, ":"), best->ifa_name);
	return getnameinfo(best->ifa_addr,
			   best->ifa_addr->sa_family == AF_INET ? sizeof(struct sockaddr_in)
								: sizeof(struct sockaddr_in6),
			   door->address, sizeof(door->address), NULL, 0, NI_NUMERICHOST) == 0;
}

bool network_count_bytes(const char *table, const char *interface, bool sent, uint64_t *ret)
{
	size_t length = strlen(interface);

	for (const char *line = table; *line; line = next_line(line)) {
		if (strncmp(column(line, 0), interface, length) == 0 &&
		    column(line, 0)[length] == ':') {
			*ret = strtoull(column(line, sent ? COLUMN_BYTES_SENT : 1), NULL, 10);
			return true;
		}
	}
	return false;
}
