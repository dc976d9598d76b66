/* SPDX-License-Identifier: MIT */
#include "board/state.h"
#include "board/timing.h"

typedef bool (*relation)(const struct wiring_panel *a, const struct wiring_panel *b);

static bool share_reset(const struct wiring_panel *a, const struct wiring_panel *b)
{
	return a->reset != NO_LINE && a->reset == b->reset;
}

static bool share_supply(const struct wiring_panel *a, const struct wiring_panel *b)
{
	return a->supply != NO_SUPPLY && a->supply == b->supply;
}

/* A rocker's reset is high only while it has VCC, so a shared one ties two supplies together. */
static bool share_power(const struct wiring_panel *a, const struct wiring_panel *b)
{
	return share_supply(a, b) || (share_reset(a, b) && driver_of(a->part)->powers_up_in_reset);
}

static bool share_domain(const struct wiring_panel *a, const struct wiring_panel *b)
{
	return share_supply(a, b) || share_reset(a, b);
}

/* All that are related to @start, directly or through others. */
static panel_set reach(struct board *board, panel_set start, relation related)
{
	panel_set found = start, visited = 0;

	while (found != visited) {
		const struct slot *from = slot_after(board, found & ~visited, NULL);

		visited |= from->self;
		for (size_t i = 0; i < board->wiring->panel_count; i++)
			if (related(from->wiring, board->slots[i].wiring))
				found |= board->slots[i].self;
	}
	return found;
}

static void add_domain(struct board *board, panel_set panels)
{
	struct domain *domain = &board->domains[board->domain_count++];

	*domain = (struct domain){ .panels = panels, .changing = true, .backoff = BOARD_BACKOFF };
	SLOT_FOREACH(board, panels) {
		slot->domain = domain;
		domain->reset_us = MAX(domain->reset_us, slot->wiring->part->timing.reset_us);
	}
}

void domains_find(struct board *board)
{
	for (size_t i = 0; i < board->wiring->panel_count; i++) {
		struct slot *slot = &board->slots[i];

		slot->reset_mates = reach(board, slot->self, share_reset);
		slot->power_mates = reach(board, slot->self, share_power);
		if (!slot->domain)
			add_domain(board, reach(board, slot->self, share_domain));
	}
}

void domain_reconsider(struct board *board, struct domain *domain)
{
	domain->changing = true;
	domain->down = false;
	runner_wake(&board->sequencer);
}

void domain_fail(struct board *board, struct domain *domain, const struct error *reason)
{
	/* The first line to fail is the one to tell of. */
	if (domain->failed)
		return;
	domain->failed = true;
	backoff_fail(&domain->backoff, clock_now_us());
	SLOT_FOREACH(board, domain->panels) {
		slot_report_offline(slot, reason);
		slot->admitted = false;
		runner_wake(&slot->bus->runner);
	}
	domain_reconsider(board, domain);
}
