/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "base/error.h"

/* The terminal devices behind a port. Descriptors do not block. */

#define PTY_NAME_SIZE 32

struct pty {
	int fd;	      /* the master, which reports a hang-up while no host has the other end */
	int watch_fd; /* readable when a host has opened or closed that */
	unsigned hosts;
	char name[PTY_NAME_SIZE];
};

#define PTY_NONE ((struct pty){ .fd = -1, .watch_fd = -1 })

/* Whether a master has no host, or a device has gone. */
bool tty_is_hung_up(int fd);
bool tty_has_room(int fd);

/* Raw, for those whom api/access.h allows, and with @link pointing to it. Replaces nothing but a
 * link to another pseudo-terminal. */
int pty_open(const char *link, struct pty *ret, struct error *error);
/* Removes @link if it still points here. */
void pty_close(struct pty *pty, const char *link);

/* Empties @watch_fd. Returns whether a host has opened it when all others had closed it. */
bool pty_take_arrival(struct pty *pty);
/* Undoes what the last host left behind: bytes that it did not read, and, unless @in_use, modes
 * that would trip the next. Fails if the terminal cannot be opened any more. */
int pty_tidy(struct pty *pty, bool in_use);

/* At 115200 8N1 without flow control. Returns the descriptor. */
int serial_open(const char *path, struct error *error);
void serial_close(int fd);
