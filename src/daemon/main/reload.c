/* SPDX-License-Identifier: MIT */
#include "main/reload.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

#include "base/log.h"

/* Ignored by default, so it harms no process that has come by the asker's ID. */
#define ANSWER_SIGNAL SIGURG
#define TRY_SECONDS 3
#define TRIES_MAX 10

/* Returns whether it was done, or a negative errno. */
static int ask(int pid, const sigset_t *answers)
{
	siginfo_t answer;

	if (sigqueue(pid, SIGHUP, (union sigval){ 0 }) < 0)
		return -errno;
	if (sigtimedwait(answers, &answer, &(struct timespec){ TRY_SECONDS }) < 0 ||
	    answer.si_pid != pid)
		return -ETIMEDOUT;
	return answer.si_value.sival_int != 0;
}

int reload_request(int pid)
{
	int r = -ETIMEDOUT;
	sigset_t answers;

	sigemptyset(&answers);
	sigaddset(&answers, ANSWER_SIGNAL);
	sigprocmask(SIG_BLOCK, &answers, NULL);
	/* A request is lost if another SIGHUP is pending already. */
	for (int tries = 0; r == -ETIMEDOUT && tries < TRIES_MAX; tries++)
		r = ask(pid, &answers);
	if (r < 0)
		log_error("cannot reload process %d: %s", pid, strerror(-r));
	else if (r == 0)
		log_error("the daemon did not take the new configuration; its log, or \"oledd "
			  "--check\", says why");
	return r > 0 ? 0 : -EINVAL;
}

void reload_answer(const struct signalfd_siginfo *request, bool done)
{
	if (request->ssi_code == SI_QUEUE)
		sigqueue((pid_t)request->ssi_pid, ANSWER_SIGNAL,
			 (union sigval){ .sival_int = done });
}
