/* SPDX-License-Identifier: MIT */
#pragma once

#include "bridge/program.h"
#include "companion/message.h"

/* For connecting, for BEGIN, and between any two lines. */
#define SERVER_SILENCE_SECONDS 5

/* A connection to Companion that is kept alive with pings, and comes back by itself. */
struct server;

struct server_handler {
	/* Each connection starts with BEGIN. */
	message_fn message;
	/* Every second from then on. */
	void (*tick)(void *userdata);
	/* A connection has ended or an attempt has failed, other than by server_leave(). */
	void (*lost)(const char *why, void *userdata);
	void *userdata;
};

/* @endpoint must outlive it. It does nothing before server_join(). */
int server_new(sd_event *loop, const struct endpoint *endpoint,
	       const struct server_handler *handler, struct server **ret);
/* For the program's end: it does not wait for a name to be looked up, and then frees nothing. */
void server_free(struct server *server);

void server_join(struct server *server);
/* Blocks for up to a second while Companion answers what was sent. Not from a handler. */
void server_leave(struct server *server);

/* These do nothing between connections, and never call the handler themselves. */
void server_send(struct server *server, const char *line);
void server_give_up(struct server *server, const char *why);
