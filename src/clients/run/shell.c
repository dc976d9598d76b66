/* SPDX-License-Identifier: MIT */
#include "run/shell.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/queue.h>
#include <sys/wait.h>

#include "base/buffer.h"
#include "base/cleanup.h"
#include "loop/timer.h"
#include "run/plain-text.h"

#define LINE_BYTES_MAX 1024
#define READ_SIZE (64 * KIB)
/* After a read of this much a pipe rests, so that a command which never stops costs little. */
#define FLOOD_BYTES (4 * KIB)
#define REST_US (20 * US_PER_MS)
/* A group is signalled by its number, so we must notice its end long before that is given out
 * again. */
#define GROUP_CHECK_US (5 * US_PER_SECOND)
#define GRACE_US US_PER_SECOND

struct pipe {
	struct process *process;
	sd_event_source *source; /* NULL at its end */
	struct buffer line;
};

struct process {
	LIST_ENTRY(process) entry;
	struct shell *shell;
	struct process_order order; /* but for its strings */
	char *origin;
	pid_t group;		/* 0 once it is empty */
	sd_event_source *child; /* NULL once the shell has ended */
	struct pipe output;
	struct pipe errors;
	struct timer timer;
};

struct shell {
	sd_event *loop;
	struct journal *journal;
	LIST_HEAD(, process) processes;
	size_t count;
};

struct shell *shell_new(sd_event *loop, struct journal *journal)
{
	struct shell *shell = calloc(1, sizeof(*shell));

	if (shell)
		*shell = (struct shell){ .loop = loop, .journal = journal };
	return shell;
}

static void process_free(struct process *process)
{
	LIST_REMOVE(process, entry);
	process->shell->count--;
	sd_event_source_disable_unref(process->child);
	sd_event_source_disable_unref(process->output.source);
	sd_event_source_disable_unref(process->errors.source);
	timer_destroy(&process->timer);
	buffer_clear(&process->output.line);
	buffer_clear(&process->errors.line);
	free(process->origin);
	free(process);
}

static void log_output(struct process *process, struct buffer *line)
{
	if (process->order.quiet)
		return;
	if (line->data)
		plain_text_make((char *)line->data, line->size);
	journal_line(process->shell->journal, LOG_INFO, process->origin, "%s", buffer_text(line));
}

/* Passes on the lines that end in these bytes; with @is_end, also one that does not. */
static void take_bytes(struct pipe *pipe, const char *bytes, size_t size, bool is_end)
{
	const struct process_order *order = &pipe->process->order;
	bool is_value = pipe == &pipe->process->output && order->on_output;
	size_t limit = is_value ? order->output_bytes_max + 1 : LINE_BYTES_MAX;
	bool is_whole = is_value && order->output == OUTPUT_WHOLE;
	bool wants_last = is_value && order->output == OUTPUT_LATEST_LINE && size >= FLOOD_BYTES;
	const char *end = bytes + size, *last = memrchr(bytes, '\n', size);

	for (const char *stop;; bytes = stop + 1) {
		size_t length;

		stop = is_whole ? NULL : memchr(bytes, '\n', end - bytes);
		length = (stop ? stop : end) - bytes;
		buffer_append(&pipe->line, bytes, MIN(length, limit - MIN(limit, pipe->line.size)));
		if (!stop && !(is_end && pipe->line.size > 0))
			return;
		if (!is_value)
			log_output(pipe->process, &pipe->line);
		else if (!wants_last || stop == last)
			order->on_output(buffer_text(&pipe->line), pipe->line.size,
					 order->userdata);
		buffer_drop_front(&pipe->line, pipe->line.size);
		if (!stop)
			return;
	}
}

static void drain(struct pipe *pipe)
{
	static char bytes[READ_SIZE];
	ssize_t size = pipe->source
			       ? read(sd_event_source_get_io_fd(pipe->source), bytes, sizeof(bytes))
			       : -1;

	if (size < 0)
		return;
	if (size == 0) {
		pipe->source = sd_event_source_disable_unref(pipe->source);
		timer_set_no_later(&pipe->process->timer, 0);
	} else if ((size_t)size >= FLOOD_BYTES) {
		sd_event_source_set_enabled(pipe->source, SD_EVENT_OFF);
		timer_set_after(&pipe->process->timer, REST_US);
	}
	take_bytes(pipe, bytes, size, size == 0);
}

static int on_readable(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
		       void *userdata)
{
	drain(userdata);
	return 0;
}

static void on_timer(void *userdata)
{
	struct process *process = userdata;

	if (process->output.source)
		sd_event_source_set_enabled(process->output.source, SD_EVENT_ON);
	if (process->errors.source)
		sd_event_source_set_enabled(process->errors.source, SD_EVENT_ON);
	if (process->child)
		return;
	if (process->group > 0 && kill(-process->group, 0) < 0)
		process->group = 0;
	/* A program that has left the group may still write, and would die of a closed pipe. */
	if (process->group > 0)
		timer_set_after(&process->timer, GROUP_CHECK_US);
	else if (!process->output.source && !process->errors.source)
		process_free(process);
}

static int on_child(UNUSED sd_event_source *source, const siginfo_t *info, void *userdata)
{
	struct process *process = userdata;
	bool succeeded = info->si_code == CLD_EXITED && info->si_status == 0;
	char how[64];

	drain(&process->errors);
	drain(&process->output);
	take_bytes(&process->errors, "", 0, true);
	take_bytes(&process->output, "", 0, true);
	if (info->si_code == CLD_EXITED)
		snprintf(how, sizeof(how), "%s with status %d", succeeded ? "ended" : "failed",
			 info->si_status);
	else
		snprintf(how, sizeof(how), "was killed by signal %d", info->si_status);
	if (!succeeded && !process->order.quiet)
		journal_line(process->shell->journal, LOG_WARNING, process->origin,
			     "the command %s", how);
	process->child = sd_event_source_disable_unref(process->child);
	process->order.on_output = NULL;
	/* The loop reaps it when this returns, and until then it counts in its group. */
	timer_set(&process->timer, 0);
	if (process->order.on_exit)
		process->order.on_exit(succeeded, how, process->order.userdata);
	return 0;
}

/* Returns the end to write to, or a negative errno. */
static int open_pipe(struct process *process, struct pipe *pipe)
{
	int fds[2], r;

	pipe->process = process;
	if (pipe2(fds, O_CLOEXEC) < 0)
		return -errno;
	fcntl(fds[0], F_SETFL, O_NONBLOCK);
	r = sd_event_add_io(process->shell->loop, &pipe->source, fds[0], EPOLLIN, on_readable,
			    pipe);
	if (r < 0) {
		close(fds[0]);
		close(fds[1]);
		return r;
	}
	sd_event_source_set_io_fd_own(pipe->source, true);
	return fds[1];
}

/* Ours, without any that a parent which was started in this way has left us. Free only the list. */
static char **make_environment(char *const *variables)
{
	size_t count = 0, more = 0;
	char **list;

	while (environ[count])
		count++;
	while (variables && variables[more])
		more++;
	list = calloc(count + more + 1, sizeof(*list));
	count = 0;
	for (char **own = environ; list && *own; own++)
		if (strncmp(*own, "OLEDD_", 6) != 0 || strncmp(*own, "OLEDD_SOCKET=", 13) == 0)
			list[count++] = *own;
	for (size_t i = 0; list && i < more; i++)
		list[count++] = variables[i];
	return list;
}

static int spawn(struct process *process, const struct process_order *order)
{
	AUTO_CLOSE int output = open_pipe(process, &process->output);
	AUTO_CLOSE int errors = open_pipe(process, &process->errors);
	AUTO_FREE char **environment = make_environment(order->variables);
	AUTO_FREE char *command = strdup(order->command);
	posix_spawn_file_actions_t actions;
	posix_spawnattr_t attributes;
	sigset_t none, all;
	int r;

	if (output < 0 || errors < 0 || !environment || !command)
		return MIN(output, errors) < 0 ? MIN(output, errors) : -ENOMEM;
	sigemptyset(&none);
	sigfillset(&all);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setsigdefault(&attributes, &all);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK |
						      POSIX_SPAWN_SETSIGDEF);
	posix_spawn_file_actions_init(&actions);
	if (posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0) ||
	    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) ||
	    posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO) ||
	    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1) ||
	    (*order->folder && posix_spawn_file_actions_addchdir_np(&actions, order->folder)))
		r = ENOMEM;
	else
		r = posix_spawn(&process->group, "/bin/sh", &actions, &attributes,
				(char *[]){ (char[]){ "sh" }, (char[]){ "-c" }, command, NULL },
				environment);
	posix_spawn_file_actions_destroy(&actions);
	posix_spawnattr_destroy(&attributes);
	return -r;
}

struct process *shell_start(struct shell *shell, const struct process_order *order)
{
	struct process *process = shell->count < PROCESSES_MAX ? calloc(1, sizeof(*process)) : NULL;
	int r = -EAGAIN;

	if (process) {
		*process = (struct process){ .shell = shell,
					     .order = *order,
					     .origin = strdup(order->origin) };
		LIST_INSERT_HEAD(&shell->processes, process, entry);
		shell->count++;
		r = process->origin ? timer_init(&process->timer, shell->loop, on_timer, process)
				    : -ENOMEM;
		if (r >= 0)
			r = spawn(process, order);
		if (r >= 0)
			r = sd_event_add_child(shell->loop, &process->child, process->group,
					       WEXITED, on_child, process);
		if (r >= 0)
			return process;
		if (process->group > 0 && kill(-process->group, SIGKILL) == 0)
			waitpid(process->group, NULL, 0);
		process_free(process);
	}
	if (!order->quiet)
		journal_line(shell->journal, LOG_WARNING, order->origin,
			     "cannot start the command: %s", strerror(-r));
	return NULL;
}

void process_abandon(struct process *process)
{
	process->order = (struct process_order){ .quiet = true };
}

void process_kill(struct process *process)
{
	process_abandon(process);
	kill(-process->group, SIGKILL);
}

/* Returns whether any is left. */
static bool signal_all(struct shell *shell, int number)
{
	struct process *process;
	bool any = false;

	LIST_FOREACH(process, &shell->processes, entry) {
		if (process->child)
			waitpid(process->group, NULL, WNOHANG);
		any |= process->group > 0 && kill(-process->group, number) == 0;
	}
	return any;
}

void shell_free(struct shell *shell)
{
	uint64_t deadline_us = clock_now_us() + GRACE_US;

	if (!shell)
		return;
	signal_all(shell, SIGTERM);
	while (signal_all(shell, 0) && clock_now_us() < deadline_us)
		clock_sleep_until(clock_now_us() + 10 * US_PER_MS);
	signal_all(shell, SIGKILL);
	for (struct process *process = LIST_FIRST(&shell->processes), *next; process;
	     process = next) {
		next = LIST_NEXT(process, entry);
		process_free(process);
	}
	free(shell);
}
