/* SPDX-License-Identifier: MIT */
#pragma once

#include "bridge/upstream.h"
#include "deck/script.h"
#include "loop/job.h"
#include "run/shell.h"

/* Keeps the daemon's values up with the sources that a script names. */
struct feeds;

/* What they work with, which outlives them. */
struct feed_tools {
	sd_event *loop;
	struct jobs *jobs;
	struct shell *shell;
	struct upstream *upstream;
};

/* Returns NULL when out of memory. */
struct feeds *feeds_new(const struct feed_tools *tools);
/* Once the shell has gone: nothing more is read or sent. */
void feeds_stop(struct feeds *feeds);
/* After that, upstream_free() and jobs_finish(). */
void feeds_free(struct feeds *feeds);

/* A source that the script before had too goes on undisturbed. */
void feeds_set_script(struct feeds *feeds, const struct script *script);
/* For a new connection. */
void feeds_send_again(struct feeds *feeds);
