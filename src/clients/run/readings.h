/* SPDX-License-Identifier: MIT */
#pragma once

#include "deck/script.h"

/* Values from files and from the system. Each call may wait for a disk or a sensor. */

/* The processor's load is that since the reading before. Start all zero. */
struct cpu_times {
	uint64_t busy;
	uint64_t all;
};

/* These append the value to @out. */

/* The first line. */
int reading_from_file(const char *path, struct buffer *out, struct error *error);
int reading_from_system(enum system_figure figure, struct cpu_times *times, struct buffer *out,
			struct error *error);
