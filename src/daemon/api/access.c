/* SPDX-License-Identifier: MIT */
#include "api/access.h"

#include <grp.h>
#include <pwd.h>

#include "base/cleanup.h"
#include "base/macro.h"

#define ACCOUNT_BYTES_MAX (64 * KIB)
#define ACCOUNT_GROUPS_MAX 1024

struct inquiry {
	gid_t our_group;
	uid_t user;
	void (*done)(enum verdict verdict, void *userdata);
	void *userdata;
	enum verdict verdict;
};

gid_t access_group(void)
{
	const struct group *group = getgrnam(ACCESS_GROUP);

	return group ? group->gr_gid : ACCESS_NO_GROUP;
}

enum verdict access_judge(gid_t our_group, const struct credentials *credentials)
{
	if (credentials->user == 0 || credentials->user == geteuid())
		return VERDICT_ALLOWED;
	if (our_group == ACCESS_NO_GROUP)
		return VERDICT_DENIED;
	if (!credentials->groups)
		return VERDICT_PENDING;
	for (size_t i = 0; i < credentials->group_count; i++)
		if (credentials->groups[i] == our_group)
			return VERDICT_ALLOWED;
	return VERDICT_DENIED;
}

static void look_up(void *userdata)
{
	struct inquiry *inquiry = userdata;
	char texts[ACCOUNT_BYTES_MAX];
	struct passwd account, *found = NULL;
	gid_t groups[ACCOUNT_GROUPS_MAX];
	int count = ARRAY_SIZE(groups);

	getpwuid_r(inquiry->user, &account, texts, sizeof(texts), &found);
	if (!found || getgrouplist(account.pw_name, account.pw_gid, groups, &count) < 0)
		count = 0;
	inquiry->verdict = access_judge(inquiry->our_group,
					&(struct credentials){ inquiry->user, groups, count });
}

static void report(void *userdata)
{
	AUTO_FREE struct inquiry *inquiry = userdata;

	if (inquiry->done)
		inquiry->done(inquiry->verdict, inquiry->userdata);
}

struct inquiry *inquiry_start(struct jobs *jobs, gid_t our_group, uid_t user,
			      void (*done)(enum verdict verdict, void *userdata), void *userdata)
{
	AUTO_FREE struct inquiry *inquiry = malloc(sizeof(*inquiry));

	if (!inquiry)
		return NULL;
	*inquiry = (struct inquiry){ our_group, user, done, userdata };
	return job_start(jobs, look_up, report, inquiry) < 0 ? NULL : TAKE(inquiry);
}

void inquiry_cancel(struct inquiry *inquiry)
{
	if (inquiry)
		inquiry->done = NULL;
}
