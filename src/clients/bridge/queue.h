/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-event.h>

#include "bridge/command.h"

/* A broker sends its retained values at once, and the daemon may have room for 512 of them. */
#define QUEUE_COMMANDS_MAX 1024
#define QUEUE_BYTES_MAX (64 * MIB)
/* Only one of them is a picture, which bounds what decoding takes. */
#define QUEUE_RUNNING_MAX 4

/* Runs commands off the loop: those of one panel in order, and a slow picture delays only its own
 * panel and other pictures. */
struct command_queue;

/* @socket_path must outlive it. */
int command_queue_new(sd_event *loop, const char *socket_path, struct command_queue **ret);
/* Fails what waits, and waits for what runs. */
void command_queue_free(struct command_queue *queue);
DEFINE_AUTO(struct command_queue *, command_queue_free)

/* Takes @command over and calls its @done exactly once, perhaps before returning. When the queue is
 * full, the oldest of the commands that a later one of the same kind and panel would undo fails
 * with ERROR_BUSY, so that the last word of a flood is heard; without such a one, @command does. */
void command_queue_submit(struct command_queue *queue, struct command *command);
