/* SPDX-License-Identifier: MIT */
#include "main/reload.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

#include "base/log.h"

/* Ignored by default, so it harms no process that has come by the asker's ID. */
#define ANSWER_SIGNAL SIGURG
#define PATIENCE_SECONDS 30

int reload_request(int pid)
{
	sigset_t answers;
	siginfo_t answer;
	int r;

	sigemptyset(&answers);
	sigaddset(&answers, ANSWER_SIGNAL);
	sigprocmask(SIG_BLOCK, &answers, NULL);
	if (sigqueue(pid, SIGHUP, (union sigval){ 0 }) < 0) {
		r = -errno;
		log_error("cannot signal process %d: %s", pid, strerror(-r));
		return r;
	}
	do {
		r = sigtimedwait(&answers, &answer, &(struct timespec){ PATIENCE_SECONDS });
	} while (r < 0 ? errno == EINTR : answer.si_pid != pid);
	if (r < 0) {
		log_error("process %d has not answered in %d s", pid, PATIENCE_SECONDS);
		return -ETIMEDOUT;
	}
	if (answer.si_value.sival_int)
		return 0;
	log_error("the daemon did not take the new configuration; its log, or \"oledd --check\", "
		  "says why");
	return -EINVAL;
}

void reload_answer(const struct signalfd_siginfo *request, bool done)
{
	if (request->ssi_code == SI_QUEUE)
		sigqueue((pid_t)request->ssi_pid, ANSWER_SIGNAL,
			 (union sigval){ .sival_int = done });
}
