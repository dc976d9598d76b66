/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <systemd/sd-event.h>

#include "base/error.h"
#include "run/journal.h"

/* Commands for /bin/sh, each in a process group of its own. None is ever waited for. */
struct shell;
struct process;

#define PROCESSES_MAX 512

enum process_output {
	OUTPUT_EACH_LINE,
	OUTPUT_LATEST_LINE, /* each too, but of a flood only some */
	OUTPUT_WHOLE,
};

struct process_order {
	const char *command;
	const char *folder;	/* "" for the present one */
	char *const *variables; /* "NAME=VALUE", beside our own; ends with NULL, or is NULL */
	const char *origin;	/* "FILE:LINE", for the log */
	bool quiet;		/* it failed last time, and that has been logged */
	/* Gets standard output, which otherwise goes to the log as standard error does. What is too
	 * long is cut to one byte more than the limit. May be NULL. */
	void (*on_output)(const char *bytes, size_t size, void *userdata);
	enum process_output output;
	size_t output_bytes_max;
	/* The shell has ended, and the process is the caller's no longer. @how is words such as
	 * "failed with status 3". May be NULL. */
	void (*on_exit)(bool succeeded, const char *how, void *userdata);
	void *userdata;
};

/* SIGCHLD must be blocked. Returns NULL when out of memory. */
struct shell *shell_new(sd_event *loop, struct journal *journal);
/* Ends all that its commands have started, which takes a second at most. */
void shell_free(struct shell *shell);

/* Logs why, if it returns NULL. */
struct process *shell_start(struct shell *shell, const struct process_order *order);
/* Leaves it to end by itself, or with the shell. No callback follows. */
void process_abandon(struct process *process);
/* Kills it with its children. No callback follows. */
void process_kill(struct process *process);
