/* SPDX-License-Identifier: MIT */
#pragma once

#include <net/if.h>

#include "deck/script.h"

/* Values from files and from the system. Each call may wait for a disk or a sensor. */

/* A load or a rate is that since the reading before, which this remembers. Start all zero. */
struct tally {
	uint64_t amount;
	uint64_t time;
	char interface[IF_NAMESIZE];
};

struct system_question {
	enum system_figure figure;
	const char *path; /* on the disk that is meant */
	const char *root; /* what stands before /proc and /sys */
	uint64_t now_us;
};

/* These append the value to @out. */

/* The file's beginning: all that is within @limit, and more if there is more. */
int reading_from_file(const char *path, size_t limit, struct buffer *out, struct error *error);
int reading_from_system(const struct system_question *question, struct tally *tally,
			struct buffer *out, struct error *error);
