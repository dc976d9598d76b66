/* SPDX-License-Identifier: MIT */
#include "run/readings.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <glob.h>
#include <ifaddrs.h>
#include <net/if.h>

#include "base/unicode.h"

#define HEAD_SIZE (4 * KIB)

/* Never waits for a pipe's writer. */
static int read_head(const char *path, struct buffer *out, struct error *error)
{
	AUTO_CLOSE int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	char bytes[HEAD_SIZE];
	ssize_t size = fd < 0 ? -1 : read(fd, bytes, sizeof(bytes));

	if (size < 0)
		return error_set(error, ERROR_FAILED, "%s: %s", path, strerror(errno));
	return text_file_decode(bytes, size, out, error);
}

int reading_from_file(const char *path, struct buffer *out, struct error *error)
{
	AUTO_BUFFER struct buffer text = { 0 };
	int r = read_head(path, &text, error);

	if (r >= 0)
		buffer_printf(out, "%.*s", (int)strcspn(buffer_text(&text), "\n"),
			      buffer_text(&text));
	return r;
}

static int read_cpu(struct cpu_times *times, struct buffer *out, struct error *error)
{
	enum {
		IDLE = 3,
		WAITING,
		FIELD_COUNT = 8
	};
	AUTO_BUFFER struct buffer text = { 0 };
	struct cpu_times now = { 0 };
	char *next;
	int r = read_head("/proc/stat", &text, error);

	if (r < 0 || text.size < sizeof("cpu"))
		return r;
	next = (char *)text.data + strlen("cpu");
	for (int i = 0; i < FIELD_COUNT; i++) {
		uint64_t ticks = strtoull(next, &next, 10);

		now.all += ticks;
		now.busy += i == IDLE || i == WAITING ? 0 : ticks;
	}
	buffer_printf(out, "%.0f",
		      now.all > times->all && now.busy >= times->busy
			      ? MIN(100.0 * (double)(now.busy - times->busy) /
					    (double)(now.all - times->all),
				    100)
			      : 0);
	*times = now;
	return 0;
}

static double number_after(const char *text, const char *label)
{
	const char *at = strstr(text, label);

	return at ? strtod(at + strlen(label), NULL) : 0;
}

static int read_memory(struct buffer *out, struct error *error)
{
	AUTO_BUFFER struct buffer text = { 0 };
	int r = read_head("/proc/meminfo", &text, error);
	double total = number_after(buffer_text(&text), "MemTotal:");

	if (r >= 0 && total > 0)
		buffer_printf(out, "%.0f",
			      100 - 100 * number_after(buffer_text(&text), "MemAvailable:") /
					      total);
	return r;
}

static int read_temperature(struct buffer *out, struct error *error)
{
	AUTO_BUFFER struct buffer text = { 0 };
	glob_t found = { 0 };
	int r;

	if (glob("/sys/class/thermal/thermal_zone0/temp", 0, NULL, &found) == 0 ||
	    glob("/sys/class/hwmon/hwmon*/temp1_input", 0, NULL, &found) == 0)
		r = read_head(found.gl_pathv[0], &text, error);
	else
		r = error_set(error, ERROR_NOT_FOUND,
			      "this machine shows no temperature in /sys/class/thermal or "
			      "/sys/class/hwmon");
	globfree(&found);
	if (r >= 0)
		buffer_printf(out, "%.1f", strtod(buffer_text(&text), NULL) / 1000);
	return r;
}

/* The first of IPv4, or else of IPv6, that another machine could reach. */
static int read_address(struct buffer *out, struct error *error)
{
	char four[INET_ADDRSTRLEN] = "", six[INET6_ADDRSTRLEN] = "";
	struct ifaddrs *all;

	if (getifaddrs(&all) < 0)
		return error_set(error, ERROR_FAILED, "cannot list the addresses: %s",
				 strerror(errno));
	for (const struct ifaddrs *each = all; each; each = each->ifa_next) {
		const struct sockaddr_in *in = (const void *)each->ifa_addr;
		const struct sockaddr_in6 *in6 = (const void *)each->ifa_addr;

		if (!in || (each->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) != IFF_RUNNING)
			continue;
		if (in->sin_family == AF_INET && !*four)
			inet_ntop(AF_INET, &in->sin_addr, four, sizeof(four));
		else if (in->sin_family == AF_INET6 && !*six &&
			 !IN6_IS_ADDR_LINKLOCAL(&in6->sin6_addr))
			inet_ntop(AF_INET6, &in6->sin6_addr, six, sizeof(six));
	}
	freeifaddrs(all);
	if (!*four && !*six)
		return error_set(error, ERROR_NOT_FOUND, "this machine has no network address");
	buffer_printf(out, "%s", *four ? four : six);
	return 0;
}

int reading_from_system(enum system_figure figure, struct cpu_times *times, struct buffer *out,
			struct error *error)
{
	if (figure == SYSTEM_CPU)
		return read_cpu(times, out, error);
	if (figure == SYSTEM_MEMORY)
		return read_memory(out, error);
	return figure == SYSTEM_TEMPERATURE ? read_temperature(out, error)
					    : read_address(out, error);
}
