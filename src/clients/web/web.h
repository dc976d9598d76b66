/* SPDX-License-Identifier: MIT */
#pragma once

#include "bridge/queue.h"
#include "web/guard.h"

#define CONNECTIONS_MAX 128
#define CONNECTION_SILENCE_SECONDS 30
#define VIEWERS_MAX 16
/* Of all uploads that are still arriving. */
#define UPLOAD_BYTES_MAX (64 * MIB)

/* What every request can reach. */
struct web {
	sd_event *loop;
	const char *socket_path;
	struct guard guard;
	struct command_queue *queue;
	struct viewer *viewers[VIEWERS_MAX];
	size_t upload_bytes;
};
