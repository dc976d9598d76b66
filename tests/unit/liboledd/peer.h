/* SPDX-License-Identifier: MIT */
#pragma once

#include <criterion/criterion.h>
#include <oledd/oledd.h>
#include <stdbool.h>

#include "base/buffer.h"

/* A handle whose other end the test plays by script. The socket holds replies that are written
 * ahead, so a blocking call needs no second thread. */
extern struct oledd *client;
extern int peer_fd;
/* What the callbacks below were given, a line each. */
extern struct buffer seen;

void peer_start(void);
void peer_stop(void);
void peer_say(const char *text);
/* All that has arrived must be exactly @text. */
void peer_expect(const char *text);

bool client_is_ready(void);
/* Dispatches for as long as the descriptor is ready, and returns the last result. */
int client_settle(void);

void note_reply(struct oledd *oledd, int result, const void *data, size_t size, void *userdata);
void note_event(struct oledd *oledd, const struct oledd_event *event, void *userdata);
