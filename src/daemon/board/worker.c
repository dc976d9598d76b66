/* SPDX-License-Identifier: MIT */
#include "board/state.h"
#include "board/timing.h"

/* In the order of their urgency. */
enum chore {
	CHORE_PARK,
	CHORE_DARKEN,
	CHORE_CONNECT,
	CHORE_RAISE_CLOCK,
	CHORE_FAVORED_UPDATE,
	CHORE_SEEK, /* these three are rare, and on a full bus would otherwise never come */
	CHORE_REHEARSE,
	CHORE_PROBE,
	CHORE_UPDATE,
	CHORE_NONE,
};

struct turn {
	struct slot *slot;
	enum chore chore;
	uint64_t ticket;
	uint64_t due_us;
};

static void leave(struct slot *slot)
{
	slot->bus->sender.channel = &slot->channel;
	runner_leave(&slot->bus->runner);
}

static void come_back(struct slot *slot)
{
	runner_return(&slot->bus->runner);
	slot->bus->busy_us = slot->bus->sender.busy_us;
}

static void note_failure(struct slot *slot)
{
	const struct error *error = &slot->bus->sender.error;
	uint64_t now_us = clock_now_us();

	if (slot->channel.cs && pin_state(slot->channel.cs) == PIN_UNCLAIMED)
		domain_fail(slot->board, slot->domain, error);
	if (slot->failing)
		return;
	if (slot->report.health != PANEL_OFFLINE)
		slot->failed_at_us = now_us;
	slot_report_offline(slot, error);
	slot->failing = true;
	slot->missed = slot->wiring->i2c_address != 0;
	/* Without a reset line, the next set-up must do. */
	slot->tainted = slot->channel.reset != NULL;
	/* A graphic command may have got through. */
	slot->ready_at_us = now_us + GRAPHIC_SETTLE_US + 1;
	backoff_fail(&slot->backoff, now_us);
}

static void connect_panel(struct slot *slot)
{
	int r;

	leave(slot);
	r = sender_open(&slot->bus->sender);
	come_back(slot);
	if (r < 0) {
		/* The controller itself may have gone, and will come back with its clock low. */
		slot->clock_due = slot_needs_raised_clock(slot);
		slot_report_offline(slot, &slot->bus->sender.error);
		backoff_fail(&slot->backoff, clock_now_us());
		return;
	}
	slot->connected = true;
	if (!slot->missed)
		slot_let_wake(slot);
	domain_reconsider(slot->board, slot->domain);
}

static void disengage(struct slot *slot)
{
	slot->engaged = slot->confirming = slot->current.open = false;
	domain_reconsider(slot->board, slot->domain);
}

static void park(struct slot *slot)
{
	int r;

	leave(slot);
	r = display_park(slot->display);
	if (r < 0 && !slot->channel.reset)
		r = display_darken(slot->display);
	come_back(slot);
	if (r < 0)
		note_failure(slot);
	slot->stranded |= display_may_be_lit(slot->display);
	display_forget(slot->display);

	/* A device that has gone and come back is another, so each retry opens it anew. */
	if (slot->failing) {
		leave(slot);
		sender_close(&slot->bus->sender);
		come_back(slot);
		slot->connected = slot->failing = false;
	}
	disengage(slot);
}

/* A last try on the way down, whatever the back-off. */
static void darken(struct slot *slot)
{
	struct sender *sender = &slot->bus->sender;

	leave(slot);
	if (slot->connected || sender_open(sender) == 0) {
		display_darken(slot->display);
		display_forget(slot->display);
		sender_close(sender);
	}
	come_back(slot);
	slot->connected = slot->stranded = false;
	domain_reconsider(slot->board, slot->domain);
}

static void raise_clock(struct slot *slot)
{
	int r;

	slot->engaged = true;
	slot->deaf = false;
	leave(slot);
	r = sender_raise_clock(&slot->bus->sender);
	come_back(slot);
	if (r < 0) {
		note_failure(slot);
		return;
	}
	slot->clock_due = false;
	disengage(slot);
}

static void seek(struct slot *slot)
{
	int r;

	slot->engaged = true;
	leave(slot);
	r = display_probe(slot->display);
	come_back(slot);
	if (r < 0) {
		note_failure(slot);
		return;
	}
	slot->missed = false;
	slot->ready_at_us = clock_now_us() + I2C_RETURN_US;
	disengage(slot);
}

/* A tainted panel needs a reset, which makes those that share the line blink. So it must first
 * show, in the dark, that the fault has gone. */
static void rehearse(struct slot *slot)
{
	int r;

	slot->engaged = true;
	leave(slot);
	r = display_rehearse(slot->display, slot->current.frame);
	come_back(slot);
	if (r < 0) {
		note_failure(slot);
		return;
	}
	slot->rehearsed = true;
	slot->stranded = false;
	disengage(slot);
}

static void begin_update(struct slot *slot)
{
	uint64_t now_us = clock_now_us();

	if (!slot->engaged || now_us >= slot->refresh_at_us) {
		display_doubt(slot->display);
		slot->refresh_at_us = clock_add(now_us, slot->wiring->refresh_us);
	}
	slot->engaged = true;
	slot_take_delivery(slot);
}

/* Which bytes arrived is unknown, so all is sent again, without a blink. */
static void try_again_or_fail(struct slot *slot)
{
	if (!slot->wiring->i2c_address || ++slot->slips >= I2C_TRIES) {
		slot->slips = 0;
		note_failure(slot);
		return;
	}
	display_start_over(slot->display);
	slot->current.open = true;
	slot->ready_at_us = clock_now_us() + I2C_RETRY_US;
}

static void probe(struct slot *slot)
{
	int r;

	leave(slot);
	r = display_probe(slot->display);
	come_back(slot);
	slot->probe_at_us = clock_now_us() + I2C_PROBE_US;
	if (r < 0)
		try_again_or_fail(slot);
}

/* The other panels that have something to send. */
static unsigned count_waiting(const struct slot *own)
{
	unsigned count = 0;

	SLOT_FOREACH(own->board, own->bus->panels & ~own->self)
		count += slot->admitted && (slot->current.open || slot->next.open);
	return count;
}

/* Only an update that is complete makes way for a newer one, so frames appear whole. */
static void update(struct slot *slot)
{
	const struct cost_model cost = {
		.driver = driver_of(slot->wiring->part),
		.clock_hz = slot->wiring->clock_hz,
		.message_max = slot->channel.message_max,
		.gpio_select = slot->channel.cs != NULL,
		.accelerate = slot->wiring->accelerate,
		.on_i2c = slot->wiring->i2c_address != 0,
		.waiting = count_waiting(slot),
	};
	struct display_progress progress;
	uint64_t now_us;
	int r;

	if (!slot->current.open)
		begin_update(slot);
	leave(slot);
	r = display_update(slot->display, &slot->current.wanted, slot->bus->planner, &cost,
			   &progress);
	now_us = clock_now_us();
	come_back(slot);
	if (r < 0) {
		try_again_or_fail(slot);
		return;
	}

	/* The clock is read in whole microseconds, rounded down. */
	slot->ready_at_us = progress.settle_us > 0 ? now_us + progress.settle_us + 1 : 0;
	if (progress.light_us > 0)
		slot->lit_at_us = now_us + progress.light_us;
	if (progress.settle_us > 0)
		return;
	/* The slip may have been a loss of power, and this set-up too early to be heard. */
	if (slot->slips > 0)
		slot->refresh_at_us = MIN(slot->refresh_at_us, now_us + I2C_RETURN_US);
	slot->slips = 0;
	slot->stranded = false;
	slot->probe_at_us = slot->wiring->i2c_address ? now_us + I2C_PROBE_US : NEVER;
	slot_close_request(slot);
	slot->sent_serial = slot->current.serial;
	slot->confirming = true;
}

static bool is_asleep(const struct slot *slot)
{
	return slot_wants_standby(slot) && slot->connected && !slot->admitted && !slot->engaged &&
	       !slot->domain->changing && slot->report.health != PANEL_OFFLINE;
}

/* Reports what has reached the glass. Returns when to look again. */
static uint64_t confirm(struct slot *slot, uint64_t now_us)
{
	if (is_asleep(slot)) {
		slot_take_delivery(slot);
		slot_close_request(slot);
		slot_report_online(slot);
		slot_report_shown(slot, slot->current.serial);
	}
	if (!slot->confirming || !slot->admitted)
		return NEVER;
	if (now_us < slot->lit_at_us)
		return slot->lit_at_us;
	slot_report_online(slot);
	if (slot_wants_standby(slot) && slot->domain->changing)
		return NEVER;
	slot_report_shown(slot, slot->sent_serial);
	slot->confirming = false;
	return NEVER;
}

static struct turn next_turn(struct slot *slot)
{
	const struct delivery *next = &slot->next, *current = &slot->current;
	struct turn turn = { slot, CHORE_UPDATE, current->open ? current->ticket : next->ticket,
			     slot->ready_at_us };

	if (slot->engaged && (slot->failing || !slot->admitted)) {
		turn.chore = CHORE_PARK;
	} else if (slot_owes_darkness(slot) && !slot->engaged) {
		turn.chore = CHORE_DARKEN;
	} else if (!slot->connected && board_wants_power(slot->board)) {
		turn.chore = CHORE_CONNECT;
		turn.due_us = slot->backoff.retry_at_us;
	} else if (slot->deaf && board_wants_power(slot->board)) {
		turn.chore = CHORE_RAISE_CLOCK;
	} else if (!slot->connected || !slot->admitted || slot->rehearsed || slot->clock_due) {
		turn.due_us = NEVER;
	} else if (slot->missed) {
		turn.chore = CHORE_SEEK;
	} else if (slot->tainted) {
		turn.chore = CHORE_REHEARSE;
	} else if (current->favored || (next->favored && next->new_picture)) {
		turn.chore = CHORE_FAVORED_UPDATE;
	} else if (slot->engaged && !current->open && !next->open) {
		turn.chore = slot->probe_at_us < slot->refresh_at_us ? CHORE_PROBE : CHORE_UPDATE;
		turn.due_us = MIN(slot->probe_at_us, slot->refresh_at_us);
		turn.ticket = UINT64_MAX;
	}
	return turn;
}

/*
 * Among equal chores, the one that has waited longest. A delivery keeps its ticket when a newer one
 * replaces it and while its panel settles, so every panel with work has one frame in each round.
 * With nothing to do now, the turn has no chore and says when there will be one.
 */
static struct turn choose_turn(struct bus *bus)
{
	struct turn best = { .chore = CHORE_NONE };
	uint64_t now_us = clock_now_us(), wake_us = NEVER;

	SLOT_FOREACH(bus->board, bus->panels) {
		uint64_t confirm_us = confirm(slot, now_us);
		struct turn turn = next_turn(slot);

		wake_us = MIN(wake_us, MIN(confirm_us, turn.due_us));
		if (turn.due_us <= now_us &&
		    (turn.chore < best.chore ||
		     (turn.chore == best.chore && turn.ticket < best.ticket)))
			best = turn;
	}
	best.due_us = wake_us;
	return best;
}

/* Not while an update is under way, whose next byte is a command. Returns whether it did any. */
static bool rest_lines(struct bus *bus)
{
	struct slot *restless = NULL;

	SLOT_FOREACH(bus->board, bus->panels) {
		if (slot->current.open)
			return false;
		if (slot->dc_used)
			restless = slot;
	}
	if (!restless)
		return false;
	restless->dc_used = false;
	/* One that is not engaged may be about to lose its VDD. */
	if (restless->engaged && pin_state(restless->channel.dc) == PIN_LOW) {
		leave(restless);
		sender_rest(&bus->sender);
		come_back(restless);
	}
	return true;
}

/* Without the lock, which is the first thing that the caller will want. */
static void give_notice(struct bus *bus)
{
	bus->notice_due = false;
	runner_leave(&bus->runner);
	board_notify(bus->board);
	runner_return(&bus->runner);
}

void *worker_run(void *argument)
{
	static void (*const chores[])(struct slot * slot) = {
		[CHORE_PARK] = park,
		[CHORE_DARKEN] = darken,
		[CHORE_CONNECT] = connect_panel,
		[CHORE_RAISE_CLOCK] = raise_clock,
		[CHORE_FAVORED_UPDATE] = update,
		[CHORE_UPDATE] = update,
		[CHORE_SEEK] = seek,
		[CHORE_REHEARSE] = rehearse,
		[CHORE_PROBE] = probe,
	};
	struct bus *bus = argument;

	runner_return(&bus->runner);
	while (!bus->board->stopped) {
		struct turn turn;

		bus->runner.rung = false;
		turn = choose_turn(bus);
		if (bus->notice_due) {
			give_notice(bus);
		} else if (turn.chore != CHORE_NONE) {
			turn.slot->dc_used = turn.slot->channel.dc && turn.chore != CHORE_CONNECT;
			chores[turn.chore](turn.slot);
		} else if (!rest_lines(bus)) {
			runner_sleep_until(&bus->runner, turn.due_us);
		}
	}
	pthread_mutex_unlock(&bus->board->lock);
	return NULL;
}
