/* SPDX-License-Identifier: MIT */
#pragma once

/*
 * The inside of a board. Three kinds of thread meet here, under one lock that none holds while it
 * touches a device:
 * - the caller (board.c) says what is wanted;
 * - the sequencer (sequencer.c) drives VDD, VCC and reset, and admits a panel once it has power;
 * - a worker for each bus (worker.c) engages the panels that are admitted and sends them bytes.
 * To take power away the sequencer withdraws the admission, and waits until the worker has turned
 * the display off and disengaged.
 */

#include "base/backoff.h"
#include "board/board.h"
#include "board/channel.h"
#include "board/runner.h"
#include "driver/display.h"

/* Panels that are joined by supply and reset lines, and so are sequenced together. */
struct domain {
	panel_set panels;
	bool changing; /* the sequencer has yet to catch up with what is wanted */
	bool down;     /* steady, and as far off as its lines allow */
	bool tried;    /* an attempt has been made to claim its lines */
	bool failed;   /* one of its lines cannot be had */
	struct backoff backoff;
	uint64_t reset_us; /* the longest pulse that any of its parts needs */
	uint64_t wait_until_us;
	uint64_t decayed_at_us; /* of VCC */
};

/* A wanted state with pixels of its own. */
struct delivery {
	struct wanted wanted;
	struct frame *frame;
	uint64_t serial;
	uint64_t ticket;  /* its place in the queue for the bus */
	bool open;	  /* it has yet to be taken up or, once taken, to be sent in full */
	bool new_picture; /* its picture has yet to be counted as shown or dropped */
	bool favored;
};

/* One panel. */
struct slot {
	const struct wiring_panel *wiring;
	struct board *board;
	struct bus *bus;
	struct domain *domain;
	panel_set self;
	panel_set reset_mates; /* these include the panel itself */
	panel_set power_mates; /* their VCC comes and goes with its own */

	struct delivery next;
	struct delivery current;
	uint64_t sent_serial; /* sent in full, and perhaps not yet lit */
	uint64_t first_watched;
	uint64_t last_watched;
	struct panel_report report;

	bool connected; /* its device is open */
	/* In mode 3 some controllers raise the clock only after their own select, which shifts that
	 * message by a bit. So the first goes while the part is in reset. */
	bool clock_due;
	bool deaf; /* the sequencer holds it in reset until that has gone */
	bool admitted;
	bool engaged;
	bool failing;	 /* a transfer has failed, and the worker has yet to disengage */
	bool tainted;	 /* a transfer has failed since its last reset */
	bool rehearsed;	 /* tainted, but working again: it waits for a reset */
	bool stranded;	 /* it could not be told to turn its display off */
	bool missed;	 /* it fell silent on I2C, and has not answered since */
	bool confirming; /* sent_serial waits to be reported */
	uint64_t failed_at_us;
	uint64_t ready_at_us; /* it takes no byte before this */
	uint64_t lit_at_us;
	uint64_t refresh_at_us;
	uint64_t probe_at_us;
	int slips; /* failures on I2C since an update was last complete */
	struct backoff backoff;

	/* The worker's alone. */
	struct channel channel;
	struct display *display;
	bool dc_used; /* since the line last rested */
};

struct bus {
	struct board *board;
	struct runner runner;
	panel_set panels;
	uint64_t busy_us;
	bool notice_due; /* a serial that is watched has been shown */

	/* The worker's alone. */
	struct planner *planner;
	struct sender sender;
};

struct board {
	const struct wiring *wiring;
	struct pin *pins;
	struct slot *slots;
	struct bus *buses;
	struct domain *domains;
	size_t domain_count;
	int event_fd;
	uint64_t stall_us;

	pthread_mutex_t lock;
	struct runner sequencer;
	uint64_t logic_steady_us; /* when the VDD that came on last has settled */
	uint64_t last_ticket;
	bool suspended;
	bool stopping; /* for the sequencer */
	bool stopped;  /* for the workers, once it has ended */
};

/* The first of @set that comes after @previous, which may be NULL; NULL if there is none. */
static inline struct slot *slot_after(struct board *board, panel_set set, struct slot *previous)
{
	if (previous)
		set &= ~(previous->self | (previous->self - 1));
	return set ? &board->slots[__builtin_ctzll(set)] : NULL;
}

/* Declares the variable `slot`. */
#define SLOT_FOREACH(board, set)                                     \
	for (struct slot *slot = slot_after(board, set, NULL); slot; \
	     slot = slot_after(board, set, slot))

static inline bool board_wants_power(const struct board *board)
{
	return !board->suspended && !board->stopping;
}

static inline bool slot_wants_standby(const struct slot *slot)
{
	return slot->next.wanted.power == POWER_STANDBY;
}

static inline bool slot_owes_darkness(const struct slot *slot)
{
	return slot->stranded && !slot->channel.reset && !board_wants_power(slot->board);
}

static inline bool slot_needs_raised_clock(const struct slot *slot)
{
	return slot->wiring->spi_mode == 3 && slot->wiring->cs == NO_LINE;
}

/* All that follow need the lock, but for board_notify(), domains_find() and the threads. */

/* slot.c */
void board_notify(struct board *board);
/* Returns whether the worker must be woken. */
bool slot_submit(struct slot *slot, const struct wanted *wanted);
/* Makes the newest delivery the current one, and opens it. */
void slot_take_delivery(struct slot *slot);
/* Its part may only now have got power, or left reset. */
void slot_let_wake(struct slot *slot);
void slot_close_request(struct slot *slot);
void slot_watch(struct slot *slot, uint64_t serial);
void slot_report_shown(struct slot *slot, uint64_t serial);
void slot_report_online(struct slot *slot);
void slot_report_offline(struct slot *slot, const struct error *reason);

/* domain.c */
/* Fills in the board's domains, and each slot's domain and mates. */
void domains_find(struct board *board);
/* Something that the sequencer goes by has changed. */
void domain_reconsider(struct board *board, struct domain *domain);
/* Takes its panels offline until its lines can be claimed again. */
void domain_fail(struct board *board, struct domain *domain, const struct error *reason);

/* The threads. Their arguments are the board and a bus. */
void *sequencer_run(void *argument);
void *worker_run(void *argument);
