/* SPDX-License-Identifier: MIT */
/* A directory server that answers only when the test lets it. */
#include "api/access.h"

#include <criterion/criterion.h>
#include <grp.h>
#include <pwd.h>
#include <semaphore.h>

#include "base/macro.h"

#define WRAP(type, name, ...)            \
	type __wrap_##name(__VA_ARGS__); \
	type __wrap_##name(__VA_ARGS__)

#define OUR_GROUP 777
#define MEMBER 54321
#define STRANGER 54322

static sem_t may_answer;

WRAP(struct group *, getgrnam, UNUSED const char *name)
{
	abort();
}

WRAP(int, getpwuid_r, uid_t user, struct passwd *account, UNUSED char *texts, UNUSED size_t size,
     struct passwd **ret)
{
	sem_wait(&may_answer);
	*account = (struct passwd){ .pw_gid = user == MEMBER ? OUR_GROUP : 100 };
	*ret = account;
	return 0;
}

WRAP(int, getgrouplist, UNUSED const char *name, gid_t primary, gid_t *groups, int *count)
{
	groups[0] = primary;
	return *count = 1;
}

static void keep(enum verdict verdict, void *userdata)
{
	*(enum verdict *)userdata = verdict;
}

Test(access, a_client_whose_groups_are_known_is_judged_without_a_look_up)
{
	static const gid_t groups[] = { 100, OUR_GROUP };

	cr_assert_eq(access_judge(OUR_GROUP, &(struct credentials){ MEMBER, groups, 2 }),
		     VERDICT_ALLOWED);
	cr_assert_eq(access_judge(OUR_GROUP, &(struct credentials){ MEMBER, groups, 1 }),
		     VERDICT_DENIED);
	cr_assert_eq(access_judge(OUR_GROUP, &(struct credentials){ 0 }), VERDICT_ALLOWED);
	cr_assert_eq(access_judge(OUR_GROUP, &(struct credentials){ MEMBER }), VERDICT_PENDING);
}

Test(access, the_loop_runs_on_while_a_user_is_looked_up)
{
	enum verdict member = VERDICT_PENDING, stranger = VERDICT_PENDING, gone = VERDICT_PENDING;
	struct jobs *jobs;
	sd_event *loop;

	cr_assert(sem_init(&may_answer, 0, 0) == 0 && sd_event_new(&loop) >= 0 &&
		  jobs_new(loop, &jobs) == 0);
	cr_assert(inquiry_start(jobs, OUR_GROUP, MEMBER, keep, &member));
	cr_assert(inquiry_start(jobs, OUR_GROUP, STRANGER, keep, &stranger));
	inquiry_cancel(inquiry_start(jobs, OUR_GROUP, MEMBER, keep, &gone));
	cr_assert_geq(sd_event_run(loop, 0), 0);
	cr_assert(member == VERDICT_PENDING && stranger == VERDICT_PENDING);

	for (int i = 0; i < 3; i++)
		sem_post(&may_answer);
	jobs_free(jobs);
	cr_assert(member == VERDICT_ALLOWED && stranger == VERDICT_DENIED &&
		  gone == VERDICT_PENDING);
	sd_event_unref(loop);
}
