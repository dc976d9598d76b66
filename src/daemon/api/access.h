/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

#define ACCESS_GROUP "oledd"
#define ACCESS_REFUSAL "only root, the daemon's user and the group " ACCESS_GROUP " may use oledd"
#define ACCESS_NO_GROUP ((gid_t)-1)

/* ACCESS_NO_GROUP if the system has none of that name. */
gid_t access_group(void);

/* @groups are the client's, or NULL to look them up by its user. */
bool access_is_allowed(uid_t user, const gid_t *groups, size_t group_count);
