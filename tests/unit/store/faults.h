/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

/* Stands between the store and its system calls. It fails or kills the process at a chosen one, and
 * keeps track of what a power cut could still take away. */

#define KILLED_STATUS 42

enum fault {
	FAULT_NONE,
	FAULT_ONCE,    /* that call fails */
	FAULT_ONWARDS, /* and so does every later one that writes */
	FAULT_KILL,    /* the process ends before it, or halfway through a write */
};

struct faults {
	enum fault fault;
	unsigned at_call; /* from 1 */
	int error;
	bool no_links; /* and no exchange of folders, as on FAT */

	unsigned calls;
	unsigned writing_calls;
	unsigned pictures_opened;
	unsigned whole_syncs;
	/* Something was published, or the old content deleted, before the new was on the disk. */
	bool out_of_order;
};

extern struct faults faults;

/* Counts from now on. Until this and after faults_stop(), calls go straight through. */
void faults_start(struct faults wanted);
void faults_stop(void);
/* Whether the store's folder and its content have been synced since they last changed. */
bool faults_all_is_durable(const char *store_path);
