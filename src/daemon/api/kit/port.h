/* SPDX-License-Identifier: MIT */
#pragma once

#include "base/buffer.h"
#include "base/cleanup.h"
#include "base/error.h"
#include "loop/timer.h"

/* A pseudo-terminal or a serial device, on which hosts come and go. */
struct port;

/* A host that is further ahead waits in write(). */
#define PORT_INPUT_BYTES (32 * KIB)
/* What a host wrote before it left is fetched beyond that, to keep it apart from the next's. */
#define PORT_INPUT_BYTES_MAX (512 * KIB)
#define PORT_RETRY_US US_PER_SECOND

/* @on_activity says that port_receive() or port_send() may have work. It is not repeated for work
 * that was left undone. */
int port_new(sd_event *loop, const char *path, bool is_device, void (*on_activity)(void *userdata),
	     void *userdata, struct port **ret, struct error *error);
void port_free(struct port *port);
DEFINE_AUTO(struct port *, port_free)

bool port_is(const struct port *port, const char *path, bool is_device);
/* As of the last port_receive(). A device that is open counts as having one. */
bool port_has_host(const struct port *port);

struct reception {
	bool more;	/* @input is full, and bytes may still be waiting */
	bool host_left; /* and the next may have come already */
	size_t left_at; /* where its bytes end in @input */
};

/* Appends what has come to @input. */
struct reception port_receive(struct port *port, struct buffer *input);
/* Drops from @output what the host has room for. */
void port_send(struct port *port, struct buffer *output);
