/* SPDX-License-Identifier: MIT */
#include "run/readings.h"

#include <arpa/inet.h>
#include <criterion/criterion.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/tree.h"
#include "run/network.h"

#define ROUTES_HEADING \
	"Iface\tDestination\tGateway \tFlags\tRefCnt\tUse\tMetric\tMask\t\tMTU\tWindow\tIRTT\n"
#define DOCKER_ROUTE "docker0\t000011AC\t00000000\t0001\t0\t0\t0\t0000FFFF\t0\t0\t0\n"
#define DEFAULT_ROUTE(name, metric) \
	name "\t00000000\t0101A8C0\t0003\t0\t0\t" metric "\t00000000\t0\t0\t0\n"
#define ANY6 "00000000000000000000000000000000"
#define DEFAULT_ROUTE6(metric, flags, name) \
	ANY6 " 00 " ANY6 " 00 " ANY6 " " metric " 00000001 00000000 " flags "    " name "\n"
#define REJECTING_ROUTE6 DEFAULT_ROUTE6("ffffffff", "00200200", "lo")

static char root[] = "/tmp/oledd-readings-XXXXXX";
static struct tally tally;

static void set_up(void)
{
	cr_assert(mkdtemp(root));
}

static void tear_down(void)
{
	tree_remove(AT_FDCWD, root);
}

TestSuite(readings, .init = set_up, .fini = tear_down);

static void put(const char *name, const char *text)
{
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", root, name);
	for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/'));) {
		*slash = '\0';
		mkdir(path, 0700);
		*slash = '/';
	}
	cr_assert((file = fopen(path, "w")));
	fputs(text, file);
	fclose(file);
}

static const char *ask(enum system_figure figure, uint64_t now_us)
{
	const struct system_question question = { .figure = figure,
						  .root = root,
						  .now_us = now_us };
	AUTO_BUFFER struct buffer out = { 0 };
	static char answer[64];

	snprintf(answer, sizeof(answer), "%s",
		 reading_from_system(&question, &tally, &out, NULL) < 0 ? "unset"
									: buffer_text(&out));
	return answer;
}

Test(readings, the_temperature_is_the_processors_wherever_it_is_listed)
{
	cr_expect_str_eq(ask(SYSTEM_TEMPERATURE, 0), "unset");
	put("sys/class/hwmon/hwmon0/name", "nvme\n");
	put("sys/class/hwmon/hwmon0/temp1_input", "30850\n");
	cr_expect_str_eq(ask(SYSTEM_TEMPERATURE, 0), "30.9");
	put("sys/class/thermal/thermal_zone0/type", "acpitz\n");
	put("sys/class/thermal/thermal_zone0/temp", "27800\n");
	cr_expect_str_eq(ask(SYSTEM_TEMPERATURE, 0), "27.8");
	put("sys/class/thermal/thermal_zone1/type", "cpu-thermal\n");
	put("sys/class/thermal/thermal_zone1/temp", "48312\n");
	cr_expect_str_eq(ask(SYSTEM_TEMPERATURE, 0), "48.3");
	put("sys/class/thermal/thermal_zone2/type", "x86_pkg_temp\n");
	put("sys/class/thermal/thermal_zone2/temp", "55000\n");
	cr_expect_str_eq(ask(SYSTEM_TEMPERATURE, 0), "55.0");
	put("sys/class/hwmon/hwmon3/name", "k10temp\n");
	cr_expect_str_eq(ask(SYSTEM_TEMPERATURE, 0), "55.0",
			 "one that gives nothing is passed over");
	put("sys/class/hwmon/hwmon3/temp1_input", "61500\n");
	cr_expect_str_eq(ask(SYSTEM_TEMPERATURE, 0), "61.5");
}

static void put_counts(unsigned long long received, unsigned long long sent)
{
	char text[512];

	snprintf(text, sizeof(text),
		 "Inter-|   Receive |  Transmit\n face |bytes    packets|bytes    packets\n"
		 "eth0.5: 7 1 0 0 0 0 0 0 7 1 0 0 0 0 0 0\n"
		 "  eth0:%8llu 1 0 0 0 0 0 0 %8llu 1 0 0 0 0 0 0\n"
		 " wlan0: 99999999999 1 0 0 0 0 0 0 99999999999 1 0 0 0 0 0 0\n",
		 received, sent);
	put("proc/net/dev", text);
}

Test(readings, a_rate_is_bytes_a_second_on_the_default_route_and_never_leaps)
{
	put("proc/net/route", ROUTES_HEADING DEFAULT_ROUTE("eth0", "100"));
	put_counts(5000000000, 100);
	cr_expect_str_eq(ask(SYSTEM_DOWNLOAD, 1000000), "0");
	put_counts(5000003000, 200);
	cr_expect_str_eq(ask(SYSTEM_DOWNLOAD, 3000000), "1500");
	put_counts(10, 200);
	cr_expect_str_eq(ask(SYSTEM_DOWNLOAD, 4000000), "0", "the counter has started again");
	put("proc/net/route", ROUTES_HEADING DEFAULT_ROUTE("wlan0", "600"));
	cr_expect_str_eq(ask(SYSTEM_DOWNLOAD, 5000000), "0", "it is another counter");

	put("proc/net/route", ROUTES_HEADING DEFAULT_ROUTE("eth0", "100"));
	cr_expect_str_eq(ask(SYSTEM_UPLOAD, 6000000), "0");
	put_counts(999, 250);
	cr_expect_str_eq(ask(SYSTEM_UPLOAD, 6500000), "100");
}

/* @list is pairs of an interface and its address. */
static const char *address_among(const char *const *list, const char *routes, const char *routes6)
{
	static struct network_door door;
	struct sockaddr_in6 addresses[8] = { 0 };
	struct ifaddrs all[8];

	for (size_t i = 0; list[2 * i]; i++) {
		struct sockaddr_in four = { .sin_family = AF_INET };

		addresses[i].sin6_family = AF_INET6;
		if (inet_pton(AF_INET, list[2 * i + 1], &four.sin_addr) == 1)
			memcpy(&addresses[i], &four, sizeof(four));
		else
			cr_assert_eq(inet_pton(AF_INET6, list[2 * i + 1], &addresses[i].sin6_addr),
				     1);
		all[i] = (struct ifaddrs){ .ifa_next = list[2 * i + 2] ? &all[i + 1] : NULL,
					   .ifa_name = (char *)list[2 * i],
					   .ifa_flags = IFF_RUNNING,
					   .ifa_addr = (void *)&addresses[i] };
	}
	door = (struct network_door){ 0 };
	network_find_route(routes, routes6, &door);
	return network_find_address(all, &door) ? door.address : "unset";
}

Test(readings, the_address_is_that_of_the_default_route)
{
	static const char *const all[] = { "usb0",  "169.254.3.3",  "docker0", "172.17.0.1",
					   "eth0",  "169.254.9.9",  "eth0",    "192.168.1.20",
					   "wlan0", "192.168.1.30", "wwan0",   "fe80::1",
					   "wwan0", "2001:db8::7",  NULL };
	static const char *const lonely[] = { "eth0", "fe80::1", "eth0", "169.254.9.9", NULL };

	cr_expect_str_eq(address_among(all,
				       ROUTES_HEADING DOCKER_ROUTE DEFAULT_ROUTE("wlan0", "600")
					       DEFAULT_ROUTE("eth0", "100"),
				       REJECTING_ROUTE6),
			 "192.168.1.20");
	cr_expect_str_eq(
		address_among(all, ROUTES_HEADING DEFAULT_ROUTE("wlan0", "600") DOCKER_ROUTE, ""),
		"192.168.1.30");
	cr_expect_str_eq(address_among(all, ROUTES_HEADING DOCKER_ROUTE,
				       DEFAULT_ROUTE6("00000400", "00000003", "wwan0")
					       REJECTING_ROUTE6),
			 "2001:db8::7");
	cr_expect_str_eq(address_among(all, ROUTES_HEADING DEFAULT_ROUTE("usb0", "1002"), ""),
			 "172.17.0.1");
	cr_expect_str_eq(address_among(lonely, ROUTES_HEADING, REJECTING_ROUTE6), "169.254.9.9");
}
