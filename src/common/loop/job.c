/* SPDX-License-Identifier: MIT */
#include "loop/job.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <sys/eventfd.h>
#include <sys/queue.h>

#include "base/cleanup.h"
#include "base/macro.h"

/* The usual 8 MiB would use up a 32-bit address space with a few hundred clients. */
#define STACK_SIZE MIB

struct job {
	TAILQ_ENTRY(job) entry;
	pthread_t thread;
	job_fn work;
	job_fn done;
	void *userdata;
	int finished_fd;
	atomic_bool finished;
};

struct jobs {
	TAILQ_HEAD(, job) running;
	sd_event_source *source;
	int finished_fd;
	int cancel_fd;
};

DEFINE_AUTO(struct jobs *, jobs_free)

static void *run(void *userdata)
{
	struct job *job = userdata;

	job->work(job->userdata);
	atomic_store(&job->finished, true);
	eventfd_write(job->finished_fd, 1);
	return NULL;
}

static void complete(struct jobs *jobs, struct job *job)
{
	TAILQ_REMOVE(&jobs->running, job, entry);
	pthread_join(job->thread, NULL);
	job->done(job->userdata);
	free(job);
}

/* The descriptor counts finished jobs, and each turn of the loop takes one. */
static int on_finished(UNUSED sd_event_source *source, int fd, UNUSED uint32_t events,
		       void *userdata)
{
	struct jobs *jobs = userdata;
	struct job *job;
	eventfd_t count;

	eventfd_read(fd, &count);
	TAILQ_FOREACH(job, &jobs->running, entry) {
		if (atomic_load(&job->finished)) {
			complete(jobs, job);
			break;
		}
	}
	return 0;
}

int jobs_new(sd_event *loop, struct jobs **ret)
{
	AUTO(jobs_free) struct jobs *jobs = calloc(1, sizeof(*jobs));
	int r;

	if (!jobs)
		return -ENOMEM;
	TAILQ_INIT(&jobs->running);
	jobs->finished_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK | EFD_SEMAPHORE);
	jobs->cancel_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (jobs->finished_fd < 0 || jobs->cancel_fd < 0)
		return -errno;
	r = sd_event_add_io(loop, &jobs->source, jobs->finished_fd, EPOLLIN, on_finished, jobs);
	if (r < 0)
		return r;
	*ret = TAKE(jobs);
	return 0;
}

void jobs_free(struct jobs *jobs)
{
	if (!jobs)
		return;
	jobs_finish(jobs);
	sd_event_source_disable_unref(jobs->source);
	close_and_reset(&jobs->finished_fd);
	close_and_reset(&jobs->cancel_fd);
	free(jobs);
}

int job_start(struct jobs *jobs, job_fn work, job_fn done, void *userdata)
{
	struct job *job = malloc(sizeof(*job));
	pthread_attr_t attributes;
	int r;

	if (!job)
		return -ENOMEM;
	*job = (struct job){
		.work = work,
		.done = done,
		.userdata = userdata,
		.finished_fd = jobs->finished_fd,
	};
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	r = pthread_create(&job->thread, &attributes, run, job);
	pthread_attr_destroy(&attributes);
	if (r != 0) {
		free(job);
		return -r;
	}
	TAILQ_INSERT_TAIL(&jobs->running, job, entry);
	return 0;
}

bool jobs_are_running(const struct jobs *jobs)
{
	return !TAILQ_EMPTY(&jobs->running);
}

int jobs_cancel_fd(const struct jobs *jobs)
{
	return jobs->cancel_fd;
}

void jobs_finish(struct jobs *jobs)
{
	eventfd_write(jobs->cancel_fd, 1);
	while (!TAILQ_EMPTY(&jobs->running))
		complete(jobs, TAILQ_FIRST(&jobs->running));
}
