/* SPDX-License-Identifier: MIT */
#include "board/state.h"
#include "board/timing.h"

/*
 * The makers give two orders, and one supply may feed both:
 *
 *   SSD1331, SSD0323   VDD, reset low, reset high, VCC     display off, VCC off, VDD off
 *   rocker             VDD, reset low, VCC, reset high     display off, reset low, VCC off, VDD off
 *
 * No sequence is remembered. Each pass compares a domain's lines with what is wanted now, and
 * takes the first step that is due, so a change of mind is safe at any point.
 */

/* A stranded panel is darkened by a reset. That makes others on its reset line blink, so while
 * there are any it first gets this long to recover. */
#define STRANDED_GRACE_US (5 * US_PER_SECOND)

struct goal {
	panel_set powered;
	panel_set to_reset;
	panel_set up_in_reset; /* those whose VCC comes and goes while reset is low */
	uint64_t valid_until_us;
};

/* NULL if the panel has no such line. */
static struct pin *pin_of(const struct slot *slot, enum line_role role)
{
	const struct wiring_supply *supply;
	int line;

	if (role == LINE_RESET || role == LINE_CS)
		return role == LINE_RESET ? slot->channel.reset : slot->channel.cs;
	if (slot->wiring->supply == NO_SUPPLY)
		return NULL;
	supply = &slot->board->wiring->supplies[slot->wiring->supply];
	line = role == LINE_VCC ? supply->vcc : supply->vdd;
	return line == NO_LINE ? NULL : &slot->board->pins[line];
}

static panel_set with_pin(struct board *board, panel_set panels, enum line_role role,
			  enum pin_state state)
{
	panel_set found = 0;

	SLOT_FOREACH(board, panels) {
		struct pin *pin = pin_of(slot, role);

		if (pin && pin_state(pin) == state)
			found |= slot->self;
	}
	return found;
}

/* Lets go of the lock meanwhile. */
static void drive_pin(struct slot *slot, struct pin *pin, bool level)
{
	struct error error;
	int r;

	runner_leave(&slot->board->sequencer);
	r = pin_drive(pin, level, &error);
	runner_return(&slot->board->sequencer);
	if (r < 0)
		domain_fail(slot->board, slot->domain, &error);
}

static void drive(struct board *board, panel_set panels, enum line_role role, bool level)
{
	SLOT_FOREACH(board, panels) {
		struct pin *pin = pin_of(slot, role);
		bool was_high;

		if (!pin)
			continue;
		was_high = pin_state(pin) == PIN_HIGH;
		drive_pin(slot, pin, level);
		if (role == LINE_VDD && !was_high && pin_state(pin) == PIN_HIGH)
			board->logic_steady_us = clock_now_us() + VDD_SETTLE_US;
	}
}

/* Drives the lines that have the other level, and returns their panels. */
static panel_set flip(struct board *board, panel_set panels, enum line_role role, bool level)
{
	panel_set due = with_pin(board, panels, role, level ? PIN_LOW : PIN_HIGH);

	drive(board, due, role, level);
	return due;
}

static bool pause_domain(struct domain *domain, uint64_t duration_us)
{
	domain->wait_until_us = clock_now_us() + duration_us;
	return true;
}

static void note_vcc_off(struct board *board, struct domain *domain, panel_set panels)
{
	uint64_t now_us = clock_now_us();

	SLOT_FOREACH(board, panels)
		if (pin_of(slot, LINE_VDD))
			domain->decayed_at_us =
				MAX(domain->decayed_at_us,
				    now_us + driver_of(slot->wiring->part)->vcc_decay_us);
}

/* A panel that is in reset is dark. One that has yet to show that it works again stays tainted, or
 * it would fail, be reset, and make its mates blink without end. */
static void note_resets(struct board *board, panel_set panels)
{
	panel_set held = with_pin(board, panels, LINE_RESET, PIN_LOW);

	SLOT_FOREACH(board, held) {
		slot->tainted &= !slot->rehearsed;
		slot->rehearsed = slot->stranded = false;
	}
}

/* From an unknown state, in which a display may be lit. */
static bool claim(struct board *board, struct domain *domain)
{
	panel_set unknown = with_pin(board, domain->panels, LINE_VCC, PIN_UNCLAIMED);

	domain->tried = true;
	domain->failed = false;
	drive(board, domain->panels, LINE_RESET, false);
	note_resets(board, domain->panels);
	drive(board, domain->panels, LINE_VCC, false);
	note_vcc_off(board, domain, unknown);
	/* On, because it may be so now, with VCC yet to decay. */
	if (!domain->failed)
		drive(board, domain->panels, LINE_VDD, true);
	drive(board, domain->panels, LINE_CS, true);
	if (with_pin(board, domain->panels, LINE_VDD, PIN_HIGH))
		return pause_domain(domain, MAX(VDD_SETTLE_US, domain->reset_us));
	return pause_domain(domain, domain->reset_us);
}

static panel_set engaged(struct board *board, panel_set panels)
{
	panel_set found = 0;

	SLOT_FOREACH(board, panels)
		found |= slot->engaged || slot_owes_darkness(slot) ? slot->self : 0;
	return found;
}

static bool needs_power(const struct slot *slot)
{
	return slot->connected &&
	       (!slot_wants_standby(slot) || slot->report.health == PANEL_OFFLINE);
}

static bool needs_reset(struct slot *slot, struct goal *goal)
{
	bool powered = goal->powered & slot->self;
	uint64_t grace_ends_us = slot->failed_at_us + STRANDED_GRACE_US;

	if (slot->rehearsed || slot->domain->failed ||
	    (slot->clock_due && slot->connected && powered) ||
	    (!powered && goal->up_in_reset & slot->self))
		return true;
	if (!slot->stranded || !slot->channel.reset || slot->engaged)
		return false;
	if (!powered || !engaged(slot->board, slot->reset_mates) || clock_now_us() >= grace_ends_us)
		return true;
	goal->valid_until_us = MIN(goal->valid_until_us, grace_ends_us);
	return false;
}

static struct goal find_goal(struct board *board, struct domain *domain)
{
	struct goal goal = { .valid_until_us = NEVER };

	SLOT_FOREACH(board, domain->panels) {
		if (board_wants_power(board) && !domain->failed && needs_power(slot))
			goal.powered |= slot->power_mates;
		if (driver_of(slot->wiring->part)->powers_up_in_reset)
			goal.up_in_reset |= slot->self;
	}
	SLOT_FOREACH(board, domain->panels)
		if (needs_reset(slot, &goal))
			goal.to_reset |= slot->reset_mates;
	return goal;
}

static void admit(struct board *board, panel_set panels, bool admitted)
{
	SLOT_FOREACH(board, panels) {
		if (slot->admitted != admitted)
			runner_wake(&slot->bus->runner);
		slot->admitted = admitted;
	}
}

/* These return whether they took a step. */

static bool step_down(struct board *board, struct domain *domain, const struct goal *goal)
{
	panel_set moved = flip(board, goal->to_reset, LINE_RESET, false), unused = 0;

	note_resets(board, goal->to_reset);
	if (moved)
		return pause_domain(domain, domain->reset_us);

	moved = flip(board, domain->panels & ~goal->powered, LINE_VCC, false);
	note_vcc_off(board, domain, moved);
	if (moved)
		return true;

	/* So that the next power-up starts with a reset. */
	SLOT_FOREACH(board, domain->panels)
		unused |= slot->reset_mates & goal->powered ? 0 : slot->self;
	moved = flip(board, unused, LINE_RESET, false);
	note_resets(board, unused);
	return moved && pause_domain(domain, domain->reset_us);
}

/* After a suspend. At other times a select that is low is the worker's. */
static panel_set with_lowered_select(struct board *board, panel_set panels)
{
	return with_pin(board,
			with_pin(board, panels, LINE_RESET, PIN_LOW) & ~engaged(board, panels),
			LINE_CS, PIN_LOW);
}

/* Domains share buses and D/C lines, so none may send while another's parts are not ready to be
 * sent past. */
static bool all_logic_is_up(struct board *board)
{
	for (const struct domain *domain = board->domains;
	     domain < board->domains + board->domain_count; domain++)
		if (!domain->failed &&
		    (!domain->tried || with_pin(board, domain->panels, LINE_VDD, PIN_LOW) ||
		     with_lowered_select(board, domain->panels)))
			return false;
	return clock_now_us() >= board->logic_steady_us;
}

static bool power_logic(struct board *board, struct domain *domain)
{
	if (flip(board, domain->panels, LINE_VDD, true))
		return pause_domain(domain, VDD_SETTLE_US);
	return flip(board, with_lowered_select(board, domain->panels), LINE_CS, true);
}

/* Each part waits for its own time to wake, so that a module does not hold up a key. */
static bool end_reset(struct board *board, struct domain *domain, panel_set panels)
{
	panel_set moved = flip(board, panels, LINE_RESET, true);

	SLOT_FOREACH(board, domain->panels)
		if (slot->reset_mates & moved)
			slot_let_wake(slot);
	return moved && pause_domain(domain, AFTER_RESET_US);
}

static bool step_up(struct board *board, struct domain *domain, const struct goal *goal)
{
	uint64_t settle_us = 0;
	panel_set moved;

	if (end_reset(board, domain, goal->powered & ~goal->up_in_reset))
		return true;

	moved = flip(board, goal->powered, LINE_VCC, true);
	SLOT_FOREACH(board, moved)
		settle_us = MAX(settle_us, board->wiring->supplies[slot->wiring->supply].settle_us);
	if (moved)
		return pause_domain(domain,
				    settle_us + (moved & goal->up_in_reset ? RESET_HOLD_US : 0));

	return end_reset(board, domain, goal->powered & goal->up_in_reset);
}

/* VDD stays on where VCC is not known to be off. */
static panel_set vdd_to_cut(struct board *board, struct domain *domain)
{
	return with_pin(board, with_pin(board, domain->panels, LINE_VCC, PIN_LOW), LINE_VDD,
			PIN_HIGH);
}

static bool lower_pin(struct slot *slot, struct pin *pin)
{
	if (!pin || pin_state(pin) != PIN_HIGH)
		return false;
	drive_pin(slot, pin, false);
	return true;
}

/* A high input would feed a part that has no VDD. Returns whether there was one. */
static bool lower_inputs(struct board *board, panel_set panels)
{
	bool moved = false;

	SLOT_FOREACH(board, panels) {
		moved |= lower_pin(slot, slot->channel.dc);
		moved |= lower_pin(slot, slot->channel.cs);
		for (int bit = 0; bit < slot->wiring->decoder.bits; bit++)
			moved |= lower_pin(slot, slot->channel.address[bit]);
	}
	return moved;
}

/* Returns when to come back, or NEVER if there is nothing left to cut. */
static uint64_t cut_vdd(struct board *board, struct domain *domain, uint64_t now_us)
{
	panel_set due = vdd_to_cut(board, domain);

	if (!due)
		return NEVER;
	if (now_us < domain->decayed_at_us)
		return domain->decayed_at_us;
	/* Other supplies' panels may share the bus and D/C, and have yet to be turned off. */
	for (size_t i = 0; i < board->domain_count; i++)
		if (engaged(board, board->domains[i].panels))
			return now_us + US_PER_MS;
	if (!lower_inputs(board, due))
		flip(board, due, LINE_VDD, false);
	return 0;
}

/* Returns whether any panel waits in reset for its worker to raise the clock. */
static bool await_clock(struct board *board, panel_set panels)
{
	bool waiting = false;

	SLOT_FOREACH(board, panels) {
		slot->deaf = slot->clock_due && slot->connected;
		if (slot->deaf)
			runner_wake(&slot->bus->runner);
		waiting |= slot->deaf;
	}
	return waiting;
}

static void note_steady(struct board *board, struct domain *domain)
{
	if (!domain->changing)
		return;
	domain->changing = false;
	domain->down = !board_wants_power(board);
	if (domain->down)
		board_notify(board);
	/* A standby is reported only now that VCC has followed. */
	SLOT_FOREACH(board, domain->panels)
		if (slot_wants_standby(slot))
			runner_wake(&slot->bus->runner);
}

/* Takes at most one step. Returns when to come back, unless something changes first. */
static uint64_t advance(struct board *board, struct domain *domain)
{
	uint64_t now_us = clock_now_us();
	panel_set leaving;
	struct goal goal;

	if (now_us < domain->wait_until_us)
		return domain->wait_until_us;
	if (!domain->tried && claim(board, domain))
		return 0;

	goal = find_goal(board, domain);
	SLOT_FOREACH(board, domain->panels)
		slot->deaf = false;
	leaving = domain->panels & (~goal.powered | goal.to_reset);
	admit(board, leaving, false);
	if (engaged(board, leaving))
		return NEVER;
	if (step_down(board, domain, &goal))
		return 0;

	if (!board_wants_power(board)) {
		uint64_t due_us = cut_vdd(board, domain, now_us);

		if (due_us != NEVER)
			return due_us;
	} else if (domain->failed) {
		if (now_us >= domain->backoff.retry_at_us && claim(board, domain))
			return 0;
		goal.valid_until_us = domain->backoff.retry_at_us;
	} else {
		if (power_logic(board, domain))
			return 0;
		if (!all_logic_is_up(board))
			return now_us + US_PER_MS;
		if (await_clock(board, goal.powered & goal.to_reset))
			return NEVER;
		if (step_up(board, domain, &goal))
			return 0;
	}
	admit(board, goal.powered, true);
	note_steady(board, domain);
	return goal.valid_until_us;
}

void *sequencer_run(void *argument)
{
	struct board *board = argument;

	runner_return(&board->sequencer);
	for (;;) {
		uint64_t next_us = NEVER;
		bool down = board->stopping;

		/* The first round claims every domain's lines, so no panel is admitted before all
		 * chip selects are high. */
		for (size_t i = 0; i < board->domain_count; i++) {
			uint64_t due_us = advance(board, &board->domains[i]);

			next_us = MIN(next_us, due_us);
			down = down && board->domains[i].down;
		}
		if (down)
			break;
		if (next_us > 0)
			runner_sleep_until(&board->sequencer, next_us);
	}
	pthread_mutex_unlock(&board->lock);
	return NULL;
}
