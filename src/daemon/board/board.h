/* SPDX-License-Identifier: MIT */
#pragma once

#include "board/link.h"
#include "driver/wanted.h"

/*
 * Makes the panels show what is wanted of them, with one worker thread for each bus. It opens
 * devices, sequences supplies, and retries whatever fails. It drives every line but the switches.
 * Call these from one thread. None waits for a bus unless it says so.
 */
struct board;

enum panel_health {
	PANEL_STARTING, /* its first power-up has neither ended nor failed */
	PANEL_ONLINE,	/* also while its supply sleeps */
	PANEL_OFFLINE,
};

struct panel_report {
	enum panel_health health;
	char reason[sizeof(((struct error *)0)->message)]; /* why it is offline */
	uint64_t shown_serial; /* all submitted up to here is on the glass, or was replaced */
	uint64_t frames_shown;
	uint64_t frames_dropped;
};

/* @wiring and @link must outlive the board. Touches no line. */
int board_new(const struct wiring *wiring, struct link *link, struct board **ret);
/* Powers up. Every panel must have been given something to show. */
int board_start(struct board *board);
/* Powers down in the makers' order if it was started, and waits for that. */
void board_free(struct board *board);
DEFINE_AUTO(struct board *, board_free)

/* Copies @wanted and its pixels, and replaces whatever still waits for this panel. Returns a
 * serial number, which grows. Never allocates. */
uint64_t board_submit(struct board *board, int panel, const struct wanted *wanted);
/* The panel was pressed: its next picture goes ahead of the others. */
void board_favor(struct board *board, int panel);

/* Readable when a panel's health changed, a suspend ended, or a serial given to board_watch() was
 * shown. board_acknowledge() resets it. */
int board_fd(const struct board *board);
void board_acknowledge(struct board *board);
void board_watch(struct board *board, int panel, uint64_t serial);

void board_report(struct board *board, int panel, struct panel_report *ret);
/* How long the bus has spent transferring since the board was made. */
uint64_t board_busy_us(struct board *board, int bus);
/* False if a worker has been stuck in one step for seconds. Does not wake idle workers. */
bool board_is_progressing(struct board *board);

/* Starts to power down in order, or up again to what is wanted. */
void board_set_suspended(struct board *board, bool suspended);
/* True once a suspend has ended with every supply off. */
bool board_is_suspended(struct board *board);

/* From an unknown state, with no board running: every reset low, then VCC off, then modules without
 * a reset line dark, then the inputs of parts that will lose VDD low, then VDD off. Goes on past a
 * line that it cannot have, logs each such line, and then fails. */
int board_safe_off(const struct wiring *wiring, struct link *link);
