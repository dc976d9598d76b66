/* SPDX-License-Identifier: MIT */
#include "bridge/queue.h"

#include "loop/job.h"

struct command_queue {
	const char *socket_path;
	struct jobs *jobs;
	TAILQ_HEAD(, command) commands; /* oldest first, running or not */
	size_t count;
	size_t bytes;
	bool closing;
};

static void start_what_can(struct command_queue *queue);

static void finish(struct command_queue *queue, struct command *command)
{
	TAILQ_REMOVE(&queue->commands, command, entry);
	queue->count--;
	queue->bytes -= command->payload.size;
	command->done(command, command->userdata);
	command_free(command);
}

static void refuse(struct command_queue *queue, struct command *command, const char *why)
{
	command->result = error_set(&command->error, ERROR_BUSY, "%s", why);
	finish(queue, command);
}

static void work(void *userdata)
{
	struct command *command = userdata;

	command_run(command, command->queue->socket_path);
}

static void on_worked(void *userdata)
{
	struct command *command = userdata;
	struct command_queue *queue = command->queue;

	finish(queue, command);
	start_what_can(queue);
}

static bool must_wait(const struct command_queue *queue, const struct command *command)
{
	const struct command *earlier = TAILQ_FIRST(&queue->commands);

	for (; earlier != command; earlier = TAILQ_NEXT(earlier, entry))
		if (strcmp(earlier->panel, command->panel) == 0 ||
		    (earlier->kind == COMMAND_IMAGE && command->kind == COMMAND_IMAGE))
			return true;
	return false;
}

static void start_what_can(struct command_queue *queue)
{
	struct command *command, *next;
	int running = 0;

	TAILQ_FOREACH(command, &queue->commands, entry)
		running += command->running;
	for (command = TAILQ_FIRST(&queue->commands); command; command = next) {
		next = TAILQ_NEXT(command, entry);
		if (command->running)
			continue;
		if (queue->closing) {
			refuse(queue, command, "the bridge is stopping");
		} else if (running < QUEUE_RUNNING_MAX && !must_wait(queue, command)) {
			command->running = true;
			running++;
			if (job_start(queue->jobs, work, on_worked, command) < 0)
				refuse(queue, command, "cannot start a thread");
		}
	}
}

static struct command *find_overtaken(const struct command_queue *queue)
{
	struct command *command;

	TAILQ_FOREACH(command, &queue->commands, entry) {
		const struct command *later = command->running ? NULL : TAILQ_NEXT(command, entry);

		for (; later; later = TAILQ_NEXT(later, entry))
			if (later->kind == command->kind &&
			    strcmp(later->panel, command->panel) == 0)
				return command;
	}
	return NULL;
}

void command_queue_submit(struct command_queue *queue, struct command *command)
{
	command->queue = queue;
	TAILQ_INSERT_TAIL(&queue->commands, command, entry);
	queue->count++;
	queue->bytes += command->payload.size;

	while (queue->count > QUEUE_COMMANDS_MAX || queue->bytes > QUEUE_BYTES_MAX) {
		struct command *overtaken = find_overtaken(queue);

		if (!overtaken) {
			refuse(queue, command, "too many commands are waiting");
			break;
		}
		refuse(queue, overtaken,
		       "too many commands are waiting; a later one replaces this");
	}
	start_what_can(queue);
}

int command_queue_new(sd_event *loop, const char *socket_path, struct command_queue **ret)
{
	AUTO_FREE struct command_queue *queue = calloc(1, sizeof(*queue));
	int r;

	if (!queue)
		return -ENOMEM;
	queue->socket_path = socket_path;
	TAILQ_INIT(&queue->commands);
	r = jobs_new(loop, &queue->jobs);
	if (r < 0)
		return r;
	*ret = TAKE(queue);
	return 0;
}

void command_queue_free(struct command_queue *queue)
{
	if (!queue)
		return;
	queue->closing = true;
	start_what_can(queue);
	jobs_free(queue->jobs);
	free(queue);
}
