/* SPDX-License-Identifier: MIT */
#include "board/runner.h"

#include <signal.h>
#include <stdio.h>
#include <time.h>

#include "base/clock.h"
#include "base/macro.h"

/* Less than a huge page, which the kernel would make resident as a whole. */
#define STACK_SIZE MIB

void runner_init(struct runner *runner, pthread_mutex_t *lock)
{
	pthread_condattr_t attributes;

	*runner = (struct runner){ .lock = lock, .away_since_us = NEVER };
	pthread_condattr_init(&attributes);
	pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
	pthread_cond_init(&runner->bell, &attributes);
	pthread_condattr_destroy(&attributes);
}

int runner_start(struct runner *runner, const char *name, void *(*run)(void *), void *argument)
{
	pthread_attr_t attributes;
	sigset_t all, before;
	char short_name[16];
	int r;

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	r = pthread_create(&runner->thread, &attributes, run, argument);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	pthread_attr_destroy(&attributes);
	if (r != 0)
		return -r;

	runner->started = true;
	snprintf(short_name, sizeof(short_name), "%s", name);
	pthread_setname_np(runner->thread, short_name);
	return 0;
}

void runner_join(struct runner *runner)
{
	if (runner->started)
		pthread_join(runner->thread, NULL);
	runner->started = false;
}

void runner_destroy(struct runner *runner)
{
	pthread_cond_destroy(&runner->bell);
}

void runner_wake(struct runner *runner)
{
	runner->rung = true;
	pthread_cond_signal(&runner->bell);
}

void runner_unlock_and_wake(struct runner *runner)
{
	runner->rung = true;
	pthread_mutex_unlock(runner->lock);
	pthread_cond_signal(&runner->bell);
}

void runner_sleep_until(struct runner *runner, uint64_t deadline_us)
{
	struct timespec deadline = {
		.tv_sec = (time_t)(deadline_us / US_PER_SECOND),
		.tv_nsec = (long)(deadline_us % US_PER_SECOND * 1000),
	};
	int r = 0;

	while (!runner->rung && r == 0)
		r = deadline_us == NEVER
			    ? pthread_cond_wait(&runner->bell, runner->lock)
			    : pthread_cond_timedwait(&runner->bell, runner->lock, &deadline);
	runner->rung = false;
}

void runner_leave(struct runner *runner)
{
	runner->away_since_us = clock_now_us();
	pthread_mutex_unlock(runner->lock);
}

void runner_return(struct runner *runner)
{
	pthread_mutex_lock(runner->lock);
	runner->away_since_us = NEVER;
}
