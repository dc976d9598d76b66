/* SPDX-License-Identifier: MIT */
#include "run/readings.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <sys/statvfs.h>

#include "base/unicode.h"
#include "run/network.h"

#define HEAD_SIZE (4 * KIB)
/* Of the kernel's lists of routes and interfaces. */
#define TABLE_BYTES_MAX MIB

/* Never waits for a pipe's writer. */
int reading_from_file(const char *path, size_t limit, struct buffer *out, struct error *error)
{
	AUTO_CLOSE int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	AUTO_BUFFER struct buffer bytes = { 0 };
	ssize_t size;

	do {
		if (buffer_reserve(&bytes, HEAD_SIZE) < 0)
			return error_no_memory(error);
		size = fd < 0 ? -1 : read(fd, bytes.data + bytes.size, HEAD_SIZE);
		buffer_commit(&bytes, MAX(size, 0));
	} while (size > 0 && bytes.size <= limit);
	if (size < 0 && (errno != EAGAIN || bytes.size == 0))
		return error_set(error, ERROR_FAILED, "%s: %s", path, strerror(errno));
	/* Decoded, it might shrink and pass for whole. */
	if (limit > 0 && bytes.size > limit)
		return buffer_append(out, bytes.data, bytes.size) < 0 ? error_no_memory(error) : 0;
	return text_file_decode(bytes.data, bytes.size, out, error);
}

static int read_below(const char *root, const char *name, size_t limit, struct buffer *out,
		      struct error *error)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s%s", root, name);
	return reading_from_file(path, limit, out, error);
}

static int read_cpu(const char *root, struct tally *before, struct buffer *out, struct error *error)
{
	enum {
		IDLE = 3,
		WAITING,
		FIELD_COUNT = 8
	};
	AUTO_BUFFER struct buffer text = { 0 };
	struct tally now = { 0 };
	char *next;
	int r = read_below(root, "/proc/stat", 0, &text, error);

	if (r < 0 || text.size < sizeof("cpu"))
		return r;
	next = (char *)text.data + strlen("cpu");
	for (int i = 0; i < FIELD_COUNT; i++) {
		uint64_t ticks = strtoull(next, &next, 10);

		now.time += ticks;
		now.amount += i == IDLE || i == WAITING ? 0 : ticks;
	}
	buffer_printf(out, "%.0f",
		      now.time > before->time && now.amount >= before->amount
			      ? MIN(100.0 * (double)(now.amount - before->amount) /
					    (double)(now.time - before->time),
				    100)
			      : 0);
	*before = now;
	return 0;
}

static double number_after(const char *text, const char *label)
{
	const char *at = strstr(text, label);

	return at ? strtod(at + strlen(label), NULL) : 0;
}

static int read_memory(const char *root, struct buffer *out, struct error *error)
{
	AUTO_BUFFER struct buffer text = { 0 };
	int r = read_below(root, "/proc/meminfo", 0, &text, error);
	double total = number_after(buffer_text(&text), "MemTotal:");

	if (r >= 0 && total > 0)
		buffer_printf(out, "%.0f",
			      100 - 100 * number_after(buffer_text(&text), "MemAvailable:") /
					      total);
	return r;
}

/* A kind of sensor: the files that name such, a pattern for the name, and the file beside it. */
struct sensor {
	const char *namers;
	const char *name;
	const char *file;
};

static bool read_sensor(const char *root, const struct sensor *sensor, struct buffer *out)
{
	char pattern[PATH_MAX];
	glob_t found = { 0 };
	bool is_read = false;

	snprintf(pattern, sizeof(pattern), "%s/sys/class/%s", root, sensor->namers);
	glob(pattern, 0, NULL, &found);
	for (size_t i = 0; !is_read && i < found.gl_pathc; i++) {
		AUTO_BUFFER struct buffer name = { 0 }, degrees = { 0 };

		if (reading_from_file(found.gl_pathv[i], 0, &name, NULL) < 0 ||
		    fnmatch(sensor->name, buffer_text(&name), FNM_CASEFOLD) != 0)
			continue;
		strrchr(found.gl_pathv[i], '/')[1] = '\0';
		is_read = read_below(found.gl_pathv[i], sensor->file, 0, &degrees, NULL) >= 0;
		if (is_read)
			buffer_printf(out, "%.1f", strtod(buffer_text(&degrees), NULL) / 1000);
	}
	globfree(&found);
	return is_read;
}

static int read_temperature(const char *root, struct buffer *out, struct error *error)
{
	/* The processors of Intel, of AMD and of small boards; then whatever there is. */
	static const struct sensor sensors[] = {
		{ .namers = "hwmon/*/name", .name = "coretemp*", .file = "temp1_input" },
		{ .namers = "hwmon/*/name", .name = "k*temp*", .file = "temp1_input" },
		{ .namers = "thermal/thermal_zone*/type", .name = "x86_pkg_temp*", .file = "temp" },
		{ .namers = "thermal/thermal_zone*/type", .name = "*cpu*", .file = "temp" },
		{ .namers = "thermal/thermal_zone*/type", .name = "soc*", .file = "temp" },
		{ .namers = "thermal/thermal_zone*/type", .name = "*", .file = "temp" },
		{ .namers = "hwmon/*/name", .name = "*", .file = "temp1_input" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(sensors); i++)
		if (read_sensor(root, &sensors[i], out))
			return 0;
	return error_set(error, ERROR_NOT_FOUND,
			 "this machine shows no temperature in /sys/class/thermal or "
			 "/sys/class/hwmon");
}

static int read_first_word(const char *root, const char *name, const char *ends, struct buffer *out,
			   struct error *error)
{
	AUTO_BUFFER struct buffer text = { 0 };
	int r = read_below(root, name, 0, &text, error);

	if (r >= 0)
		buffer_printf(out, "%.*s", (int)strcspn(buffer_text(&text), ends),
			      buffer_text(&text));
	return r;
}

/* As df counts: what is kept for root is not there, and a part of a percent is a whole one. */
static int read_disk(const char *path, struct buffer *out, struct error *error)
{
	struct statvfs disk;
	uint64_t used, room;

	if (statvfs(path, &disk) < 0)
		return error_set(error, ERROR_FAILED, "%s: %s", path, strerror(errno));
	used = disk.f_blocks - disk.f_bfree;
	room = used + disk.f_bavail;
	if (room == 0)
		return error_set(error, ERROR_FAILED, "%s is not on a disk", path);
	buffer_printf(out, "%d", (int)((100 * used + room - 1) / room));
	return 0;
}

static int read_rate(const struct system_question *question, const char *interface,
		     struct tally *before, struct buffer *out, struct error *error)
{
	struct tally now = { .time = question->now_us };
	AUTO_BUFFER struct buffer table = { 0 };
	int r = read_below(question->root, "/proc/net/dev", TABLE_BYTES_MAX, &table, error);
	bool goes_on;

	if (r < 0)
		return r;
	if (!network_count_bytes(buffer_text(&table), interface, question->figure == SYSTEM_UPLOAD,
				 &now.amount))
		return error_set(error, ERROR_NOT_FOUND, "this machine has no network");
	memcpy(now.interface, interface, sizeof(now.interface));
	goes_on = strcmp(now.interface, before->interface) == 0 && now.time > before->time &&
		  now.amount >= before->amount;
	buffer_printf(out, "%.0f",
		      goes_on ? (double)(now.amount - before->amount) * US_PER_SECOND /
					(double)(now.time - before->time)
			      : 0);
	*before = now;
	return 0;
}

static int read_network(const struct system_question *question, struct tally *tally,
			struct buffer *out, struct error *error)
{
	AUTO_BUFFER struct buffer routes = { 0 }, routes6 = { 0 };
	struct network_door door = { 0 };
	struct ifaddrs *all;
	bool has_address;

	read_below(question->root, "/proc/net/route", TABLE_BYTES_MAX, &routes, NULL);
	read_below(question->root, "/proc/net/ipv6_route", TABLE_BYTES_MAX, &routes6, NULL);
	network_find_route(buffer_text(&routes), buffer_text(&routes6), &door);
	if (question->figure != SYSTEM_ADDRESS && *door.interface)
		return read_rate(question, door.interface, tally, out, error);
	if (getifaddrs(&all) < 0)
		return error_set(error, ERROR_FAILED, "cannot list the addresses: %s",
				 strerror(errno));
	has_address = network_find_address(all, &door);
	freeifaddrs(all);
	if (!has_address)
		return error_set(error, ERROR_NOT_FOUND, "this machine has no network address");
	if (question->figure != SYSTEM_ADDRESS)
		return read_rate(question, door.interface, tally, out, error);
	buffer_printf(out, "%s", door.address);
	return 0;
}

int reading_from_system(const struct system_question *question, struct tally *tally,
			struct buffer *out, struct error *error)
{
	const char *root = question->root;

	switch (question->figure) {
	case SYSTEM_CPU:
		return read_cpu(root, tally, out, error);
	case SYSTEM_MEMORY:
		return read_memory(root, out, error);
	case SYSTEM_TEMPERATURE:
		return read_temperature(root, out, error);
	case SYSTEM_HOSTNAME:
		return read_first_word(root, "/proc/sys/kernel/hostname", "\n", out, error);
	case SYSTEM_UPTIME:
		return read_first_word(root, "/proc/uptime", ".", out, error);
	case SYSTEM_LOAD:
		return read_first_word(root, "/proc/loadavg", " ", out, error);
	case SYSTEM_DISK:
		return read_disk(question->path, out, error);
	default:
		return read_network(question, tally, out, error);
	}
}
