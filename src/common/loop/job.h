/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <systemd/sd-event.h>

/* Work that must not hold up the loop. Each job has a thread of its own, so that a slow one delays
 * no other; callers bound how many they start. */
struct jobs;

typedef void (*job_fn)(void *userdata);

int jobs_new(sd_event *loop, struct jobs **ret);
void jobs_free(struct jobs *jobs);

/* Runs @work on another thread and then @done on the loop's. Returns 0, or a negative errno and
 * calls neither. */
int job_start(struct jobs *jobs, job_fn work, job_fn done, void *userdata);
/* The same for work that may come many times a second, and costs less than making a thread. One
 * thread stays for it from the first such job on, and is used whenever it is free. */
int job_start_frequent(struct jobs *jobs, job_fn work, job_fn done, void *userdata);

bool jobs_are_running(const struct jobs *jobs);

/* Becomes readable in jobs_finish(), for work that may wait long: see byte_reader.cancel_fd. */
int jobs_cancel_fd(const struct jobs *jobs);
/* For shutdown: waits for every job and calls its @done, also for jobs that those start. */
void jobs_finish(struct jobs *jobs);
