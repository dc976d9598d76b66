/* SPDX-License-Identifier: MIT */
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

/* A thread that holds a lock except while it sleeps or is away at a device. All calls but
 * runner_init(), runner_start(), runner_return() and runner_join() need that lock. */
struct runner {
	pthread_mutex_t *lock;
	pthread_cond_t bell;
	bool rung;
	uint64_t away_since_us; /* NEVER while it is not away */
	pthread_t thread;
	bool started;
};

void runner_init(struct runner *runner, pthread_mutex_t *lock);
/* The thread receives no signals. @name is cut to what the kernel takes. */
int runner_start(struct runner *runner, const char *name, void *(*run)(void *), void *argument);
/* Waits for the thread to end, if it was started. */
void runner_join(struct runner *runner);
void runner_destroy(struct runner *runner);

/* Ends its sleep or, if it is awake, its next. */
void runner_wake(struct runner *runner);
/* The same, and lets go of the lock first, so that the thread does not wake only to wait for it. */
void runner_unlock_and_wake(struct runner *runner);

/* For the thread itself. */
void runner_sleep_until(struct runner *runner, uint64_t deadline_us);
void runner_leave(struct runner *runner);
void runner_return(struct runner *runner);
