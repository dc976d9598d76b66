/* SPDX-License-Identifier: MIT */
#include "api/access.h"

#include <grp.h>
#include <pwd.h>
#include <unistd.h>

#include "base/macro.h"

gid_t access_group(void)
{
	const struct group *group = getgrnam(ACCESS_GROUP);

	return group ? group->gr_gid : ACCESS_NO_GROUP;
}

static bool includes_our_group(const gid_t *groups, size_t count)
{
	gid_t ours = access_group();

	for (size_t i = 0; ours != ACCESS_NO_GROUP && i < count; i++)
		if (groups[i] == ours)
			return true;
	return false;
}

static bool user_is_in_our_group(uid_t user)
{
	const struct passwd *account = getpwuid(user);
	gid_t groups[1024];
	int count = ARRAY_SIZE(groups);

	return account && getgrouplist(account->pw_name, account->pw_gid, groups, &count) >= 0 &&
	       includes_our_group(groups, count);
}

bool access_is_allowed(uid_t user, const gid_t *groups, size_t group_count)
{
	if (user == 0 || user == geteuid())
		return true;
	return groups ? includes_our_group(groups, group_count) : user_is_in_our_group(user);
}
