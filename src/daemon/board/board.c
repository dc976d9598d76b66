/* SPDX-License-Identifier: MIT */
#include <assert.h>
#include <sys/eventfd.h>

#include "board/state.h"
#include "board/timing.h"

/* A thread is stuck once a step has taken this long, beyond its time on the wire. */
#define STALL_US (5 * US_PER_SECOND)
/* More than any step sends. */
#define STEP_BITS_MAX (2 * 8 * (uint64_t)OUTBOX_SIZE)

static void unlock(struct board *board)
{
	pthread_mutex_unlock(&board->lock);
}
DEFINE_AUTO(struct board *, unlock)

static struct board *lock(struct board *board)
{
	pthread_mutex_lock(&board->lock);
	return board;
}

#define LOCKED(board) AUTO(unlock) UNUSED struct board *locked = lock(board)

static bool init_slot(struct board *board, int index)
{
	const struct wiring_panel *wiring = &board->wiring->panels[index];
	struct slot *slot = &board->slots[index];
	struct display_options options = { .max_contrast = wiring->max_contrast,
					   .swap_colors = wiring->swap_colors };

	slot->wiring = wiring;
	slot->board = board;
	slot->bus = &board->buses[wiring->bus];
	slot->self = (panel_set)1 << index;
	slot->backoff = BOARD_BACKOFF;
	channel_init(&slot->channel, board->wiring, index, board->pins);
	slot->clock_due = slot_needs_raised_clock(slot);
	slot->bus->panels |= slot->self;
	/* Buses that share a D/C line wait for one another. */
	board->stall_us += STEP_BITS_MAX * US_PER_SECOND / wiring->clock_hz;

	slot->next.frame = frame_new_for(&wiring->part->geometry);
	slot->current.frame = frame_new_for(&wiring->part->geometry);
	slot->display = display_new(wiring->part, options, &slot->bus->sender.outbox);
	return slot->next.frame && slot->current.frame && slot->display;
}

/* All that cannot fail. */
static void init_board(struct board *board, struct link *link)
{
	pthread_mutex_init(&board->lock, NULL);
	runner_init(&board->sequencer, &board->lock);
	for (size_t i = 0; i < board->wiring->line_count; i++)
		pin_init(&board->pins[i], link, i);
	for (size_t i = 0; i < board->wiring->bus_count; i++) {
		board->buses[i].board = board;
		runner_init(&board->buses[i].runner, &board->lock);
		sender_init(&board->buses[i].sender, link);
	}
}

static void free_arrays(struct board *board)
{
	free(board->pins);
	free(board->slots);
	free(board->buses);
	free(board->domains);
	free(board);
}
DEFINE_AUTO(struct board *, free_arrays)

static struct board *allocate(const struct wiring *wiring, struct link *link)
{
	AUTO(free_arrays) struct board *board = calloc(1, sizeof(*board));

	if (!board)
		return NULL;
	board->wiring = wiring;
	board->event_fd = -1;
	board->stall_us = STALL_US;
	/* One more of each, since calloc() may answer a request for none with NULL. */
	board->pins = calloc(wiring->line_count + 1, sizeof(*board->pins));
	board->slots = calloc(wiring->panel_count + 1, sizeof(*board->slots));
	board->buses = calloc(wiring->bus_count + 1, sizeof(*board->buses));
	board->domains = calloc(wiring->panel_count + 1, sizeof(*board->domains));
	if (!board->pins || !board->slots || !board->buses || !board->domains)
		return NULL;
	init_board(board, link);
	return TAKE(board);
}

int board_new(const struct wiring *wiring, struct link *link, struct board **ret)
{
	AUTO(board_free) struct board *board = NULL;

	if (wiring->panel_count > PANELS_MAX)
		return -E2BIG;
	board = allocate(wiring, link);
	if (!board)
		return -ENOMEM;
	board->event_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (board->event_fd < 0)
		return -errno;
	for (size_t i = 0; i < wiring->bus_count; i++) {
		board->buses[i].planner = planner_new();
		if (!board->buses[i].planner)
			return -ENOMEM;
	}
	for (size_t i = 0; i < wiring->panel_count; i++)
		if (!init_slot(board, i))
			return -ENOMEM;
	domains_find(board);
	*ret = TAKE(board);
	return 0;
}

int board_start(struct board *board)
{
	for (size_t i = 0; i < board->wiring->bus_count; i++) {
		struct bus *bus = &board->buses[i];
		int r = runner_start(&bus->runner, board->wiring->buses[i].name, worker_run, bus);

		if (r < 0)
			return r;
	}
	return runner_start(&board->sequencer, "power", sequencer_run, board);
}

static void reconsider_all(struct board *board)
{
	runner_wake(&board->sequencer);
	for (size_t i = 0; i < board->domain_count; i++)
		domain_reconsider(board, &board->domains[i]);
	for (size_t i = 0; i < board->wiring->bus_count; i++)
		runner_wake(&board->buses[i].runner);
}

static void raise_flag(struct board *board, bool *flag)
{
	LOCKED(board);

	*flag = true;
	reconsider_all(board);
}

static void destroy_slot(struct slot *slot)
{
	if (slot->connected) {
		slot->bus->sender.channel = &slot->channel;
		sender_close(&slot->bus->sender);
	}
	/* Left low, it would select a part that the next configuration does not describe. */
	if (slot->channel.cs && pin_state(slot->channel.cs) == PIN_LOW)
		pin_float(slot->channel.cs);
	display_free(slot->display);
	frame_free(slot->next.frame);
	frame_free(slot->current.frame);
}

void board_free(struct board *board)
{
	if (!board)
		return;
	raise_flag(board, &board->stopping);
	runner_join(&board->sequencer);
	raise_flag(board, &board->stopped);
	for (size_t i = 0; i < board->wiring->bus_count; i++) {
		runner_join(&board->buses[i].runner);
		runner_destroy(&board->buses[i].runner);
		if (board->buses[i].planner)
			planner_free(board->buses[i].planner);
	}

	for (size_t i = 0; i < board->wiring->panel_count; i++)
		destroy_slot(&board->slots[i]);
	for (size_t i = 0; i < board->wiring->line_count; i++)
		pin_destroy(&board->pins[i]);
	runner_destroy(&board->sequencer);
	pthread_mutex_destroy(&board->lock);
	close_and_reset(&board->event_fd);
	free_arrays(board);
}

uint64_t board_submit(struct board *board, int panel, const struct wanted *wanted)
{
	struct slot *slot = &board->slots[panel];

	assert(frame_suits(wanted->frame, &slot->wiring->part->geometry));
	lock(board);
	if (slot_submit(slot, wanted))
		runner_unlock_and_wake(&slot->bus->runner);
	else
		unlock(board);
	/* Only this thread writes it. */
	return slot->next.serial;
}

void board_favor(struct board *board, int panel)
{
	LOCKED(board);

	board->slots[panel].next.favored = true;
}

int board_fd(const struct board *board)
{
	return board->event_fd;
}

void board_acknowledge(struct board *board)
{
	eventfd_t count;

	eventfd_read(board->event_fd, &count);
}

void board_watch(struct board *board, int panel, uint64_t serial)
{
	LOCKED(board);

	slot_watch(&board->slots[panel], serial);
}

void board_report(struct board *board, int panel, struct panel_report *ret)
{
	LOCKED(board);

	*ret = board->slots[panel].report;
}

uint64_t board_busy_us(struct board *board, int bus)
{
	LOCKED(board);

	return board->buses[bus].busy_us;
}

bool board_is_progressing(struct board *board)
{
	LOCKED(board);
	uint64_t oldest_us = board->sequencer.away_since_us;

	for (size_t i = 0; i < board->wiring->bus_count; i++)
		oldest_us = MIN(oldest_us, board->buses[i].runner.away_since_us);
	return clock_now_us() < clock_add(oldest_us, board->stall_us);
}

void board_set_suspended(struct board *board, bool suspended)
{
	LOCKED(board);

	board->suspended = suspended;
	/* The controller may lose its state while the system sleeps. */
	for (size_t i = 0; suspended && i < board->wiring->panel_count; i++)
		board->slots[i].clock_due = slot_needs_raised_clock(&board->slots[i]);
	reconsider_all(board);
	if (board->domain_count == 0)
		board_notify(board);
}

bool board_is_suspended(struct board *board)
{
	LOCKED(board);
	bool down = board->suspended;

	for (size_t i = 0; i < board->domain_count; i++)
		down = down && board->domains[i].down;
	return down;
}
