/* SPDX-License-Identifier: MIT */
#include "board/linux/node.h"

#include <grp.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static void name_group(gid_t id, char *name, size_t size)
{
	struct group group, *found = NULL;
	char strings[4096];

	if (getgrgid_r(id, &group, strings, sizeof(strings), &found) == 0 && found)
		snprintf(name, size, "%s", found->gr_name);
	else
		snprintf(name, size, "%u", (unsigned)id);
}

int node_open_failed(const char *path, int r, struct error *error)
{
	const mode_t group_access = S_IRGRP | S_IWGRP;
	char remedy[256] = "", group[64];
	struct stat status;

	if (r == -ENOENT && (strstr(path, "spidev") || strstr(path, "i2c-"))) {
		error_format(error, ERROR_NOT_FOUND, "%s does not exist; is %s loaded?", path,
			     strstr(path, "spidev") ? "SPI enabled, and spidev"
						    : "I2C enabled, and i2c-dev");
		return r;
	}
	if (r == -EACCES && stat(path, &status) == 0) {
		name_group(status.st_gid, group, sizeof(group));
		snprintf(remedy, sizeof(remedy), "; its group is \"%s\"%s", group,
			 status.st_gid != 0 && (status.st_mode & group_access) == group_access
				 ? ": add the service's user to that group"
				 : ": give the service's user access with a udev rule");
	}
	error_format(error, ERROR_OFFLINE, "cannot open %s: %s%s", path, strerror(-r), remedy);
	return r;
}
