/* SPDX-License-Identifier: MIT */
#include "loop/job.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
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

/* The one thread that stays between jobs. */
struct resident {
	bool exists;
	pthread_t thread;
	struct job *job; /* NULL while it is free; woken then, it ends */
	sem_t woken;
	sem_t rests;
};

struct jobs {
	TAILQ_HEAD(, job) running;
	struct resident resident;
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

static void wait_for(sem_t *semaphore)
{
	while (sem_wait(semaphore) < 0 && errno == EINTR)
		continue;
}

static void *reside(void *userdata)
{
	struct jobs *jobs = userdata;
	struct resident *resident = &jobs->resident;

	for (wait_for(&resident->woken); resident->job; wait_for(&resident->woken)) {
		resident->job->work(resident->job->userdata);
		atomic_store(&resident->job->finished, true);
		sem_post(&resident->rests);
		eventfd_write(jobs->finished_fd, 1);
	}
	return NULL;
}

static void complete(struct jobs *jobs, struct job *job)
{
	TAILQ_REMOVE(&jobs->running, job, entry);
	if (job == jobs->resident.job) {
		wait_for(&jobs->resident.rests);
		jobs->resident.job = NULL;
	} else {
		pthread_join(job->thread, NULL);
	}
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
	sem_init(&jobs->resident.woken, 0, 0);
	sem_init(&jobs->resident.rests, 0, 0);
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
	if (jobs->resident.exists) {
		sem_post(&jobs->resident.woken);
		pthread_join(jobs->resident.thread, NULL);
	}
	sem_destroy(&jobs->resident.woken);
	sem_destroy(&jobs->resident.rests);
	sd_event_source_disable_unref(jobs->source);
	close_and_reset(&jobs->finished_fd);
	close_and_reset(&jobs->cancel_fd);
	free(jobs);
}

static int start_thread(pthread_t *thread, void *(*routine)(void *), void *argument)
{
	pthread_attr_t attributes;
	int r;

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	r = pthread_create(thread, &attributes, routine, argument);
	pthread_attr_destroy(&attributes);
	return -r;
}

static int hand_to_resident(struct jobs *jobs, struct job *job)
{
	struct resident *resident = &jobs->resident;

	if (!resident->exists) {
		int r = start_thread(&resident->thread, reside, jobs);

		if (r < 0)
			return r;
		pthread_setname_np(resident->thread, "oledd-jobs");
		resident->exists = true;
	}
	resident->job = job;
	sem_post(&resident->woken);
	return 0;
}

static int start(struct jobs *jobs, bool is_frequent, job_fn work, job_fn done, void *userdata)
{
	struct job *job = malloc(sizeof(*job));
	int r;

	if (!job)
		return -ENOMEM;
	*job = (struct job){
		.work = work,
		.done = done,
		.userdata = userdata,
		.finished_fd = jobs->finished_fd,
	};
	r = is_frequent && !jobs->resident.job ? hand_to_resident(jobs, job)
					       : start_thread(&job->thread, run, job);
	if (r < 0) {
		free(job);
		return r;
	}
	TAILQ_INSERT_TAIL(&jobs->running, job, entry);
	return 0;
}

int job_start(struct jobs *jobs, job_fn work, job_fn done, void *userdata)
{
	return start(jobs, false, work, done, userdata);
}

int job_start_frequent(struct jobs *jobs, job_fn work, job_fn done, void *userdata)
{
	return start(jobs, true, work, done, userdata);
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
