/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/types.h>

#include "loop/job.h"

/* Who may use the daemon. The system's list of users may be on a slow server, so the loop never
 * asks it. */

#define ACCESS_GROUP "oledd"
#define ACCESS_REFUSAL "only root, the daemon's user and the group " ACCESS_GROUP " may use oledd"
#define ACCESS_NO_GROUP ((gid_t)-1)

/* ACCESS_NO_GROUP if the system has none of that name. May block: call it at the start. */
gid_t access_group(void);

struct credentials {
	uid_t user;
	const gid_t *groups; /* NULL if the kernel or the bus does not tell */
	size_t group_count;
};

enum verdict {
	VERDICT_PENDING,
	VERDICT_ALLOWED,
	VERDICT_DENIED,
};

/* VERDICT_PENDING if it takes an inquiry. */
enum verdict access_judge(gid_t our_group, const struct credentials *credentials);

/* Looks up a user's groups off the loop. It is gone once @done has been called. */
struct inquiry;

/* Returns NULL if it cannot be started. */
struct inquiry *inquiry_start(struct jobs *jobs, gid_t our_group, uid_t user,
			      void (*done)(enum verdict verdict, void *userdata), void *userdata);
/* @done is not called. @inquiry may be NULL. */
void inquiry_cancel(struct inquiry *inquiry);
