/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

enum task {
	TASK_SERVE,
	TASK_CHECK,
	TASK_SAFE_OFF,
	TASK_RELOAD,
};

enum bus_choice {
	BUS_SYSTEM,
	BUS_SESSION,
	BUS_NONE,
};

/* The command line. Paths are NULL unless given. */
struct options {
	enum task task;
	const char *config;
	const char *socket;
	const char *store;
	enum bus_choice bus;
	bool simulate;
	int pid; /* of the daemon to reload */
};

/* Exits after --help, --version or a mistake. */
void options_parse(int argc, char **argv, struct options *ret);
