/* SPDX-License-Identifier: MIT */
#pragma once

#include <signal.h>
#include <termios.h>

#include "base/buffer.h"
#include "base/error.h"

/* The whole screen on standard output, and single keys from standard input. */
struct terminal {
	int signal_fd; /* when it is readable, call terminal_take_signal() */
	sigset_t old_mask;
	bool has_keys; /* standard input is a terminal too */
	struct termios old_modes;
	struct buffer shown;
	int fatal_signal; /* 0 until one asks the program to end */
};

int terminal_open(struct terminal *terminal, struct error *error);
/* Puts everything back as it was, and then lets a fatal signal take its course. */
void terminal_close(struct terminal *terminal);

/* Handles a change of size, a suspension, or a request to end. Draw again afterwards. */
void terminal_take_signal(struct terminal *terminal);
/* Sends those of @lines that differ from the last call's, and takes the buffer over. */
void terminal_draw(struct terminal *terminal, struct buffer *lines);

/* Of standard output, or a guess if that is no terminal. */
void terminal_get_size(int *ret_columns, int *ret_rows);
bool terminal_has_true_color(void);
