/* SPDX-License-Identifier: MIT */
#pragma once

#include "bridge/upstream.h"
#include "loop/job.h"
#include "run/changes.h"
#include "run/shell.h"
#include "run/topics.h"

/* What the parts of the runner work with, which outlives them. */
struct tools {
	sd_event *loop;
	struct jobs *jobs;
	struct journal *journal;
	struct changes *changes;
	struct shell *shell;
	struct topics *topics;
	struct upstream *upstream;
};
