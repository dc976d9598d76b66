/* SPDX-License-Identifier: MIT */
#include <sys/eventfd.h>

#include "base/log.h"
#include "board/state.h"

void board_notify(struct board *board)
{
	eventfd_write(board->event_fd, 1);
}

static bool same_settings(const struct wanted *a, const struct wanted *b)
{
	return a->brightness == b->brightness && a->power == b->power && a->mode == b->mode &&
	       scroll_equal(&a->scroll, &b->scroll);
}

/* Gives @delivery the picture, and counts the one that it displaces. */
static void replace_picture(struct slot *slot, struct delivery *delivery, const struct frame *frame)
{
	if (delivery->serial > 0 && frame_equal(delivery->frame, frame))
		return;
	slot->report.frames_dropped += delivery->new_picture;
	delivery->new_picture = true;
	frame_copy(delivery->frame, frame);
}

static void replace_settings(struct delivery *delivery, const struct wanted *wanted)
{
	delivery->wanted = *wanted;
	delivery->wanted.frame = delivery->frame;
}

bool slot_submit(struct slot *slot, const struct wanted *wanted)
{
	struct delivery *next = &slot->next;
	bool up_to_date = slot->engaged && slot->admitted && !slot->failing &&
			  slot->report.shown_serial == next->serial &&
			  same_settings(&next->wanted, wanted);

	if (slot_wants_standby(slot) != (wanted->power == POWER_STANDBY))
		domain_reconsider(slot->board, slot->domain);
	replace_picture(slot, next, wanted->frame);
	replace_settings(next, wanted);
	next->serial++;

	if (up_to_date && !next->new_picture) {
		slot_report_shown(slot, next->serial);
	} else if (!next->open) {
		next->open = true;
		next->ticket = ++slot->board->last_ticket;
		return true;
	}
	return false;
}

void slot_take_delivery(struct slot *slot)
{
	struct delivery *next = &slot->next, *current = &slot->current;

	if (next->new_picture) {
		replace_picture(slot, current, next->frame);
		current->favored = next->favored;
		next->new_picture = next->favored = false;
	}
	replace_settings(current, &next->wanted);
	current->serial = next->serial;
	current->ticket = next->ticket;
	current->open = true;
	next->open = false;
}

void slot_let_wake(struct slot *slot)
{
	slot->ready_at_us =
		MAX(slot->ready_at_us, clock_now_us() + slot->wiring->part->timing.wake_us);
}

void slot_close_request(struct slot *slot)
{
	struct delivery *current = &slot->current;

	slot->report.frames_shown += current->new_picture;
	current->open = current->new_picture = current->favored = false;
}

void slot_watch(struct slot *slot, uint64_t serial)
{
	if (serial <= slot->report.shown_serial) {
		board_notify(slot->board);
		return;
	}
	if (slot->last_watched <= slot->report.shown_serial || serial < slot->first_watched)
		slot->first_watched = serial;
	slot->last_watched = MAX(slot->last_watched, serial);
}

void slot_report_shown(struct slot *slot, uint64_t serial)
{
	uint64_t before = slot->report.shown_serial;

	if (serial <= before)
		return;
	slot->report.shown_serial = serial;
	if (before < slot->last_watched && serial >= slot->first_watched)
		slot->bus->notice_due = true;
}

void slot_report_online(struct slot *slot)
{
	if (slot->report.health == PANEL_ONLINE)
		return;
	if (slot->report.health == PANEL_OFFLINE) {
		log_info("panel %s is online", slot->wiring->name);
		/* It may have had power only to prove itself. */
		domain_reconsider(slot->board, slot->domain);
	}
	slot->report.health = PANEL_ONLINE;
	slot->report.reason[0] = '\0';
	board_notify(slot->board);
}

void slot_report_offline(struct slot *slot, const struct error *reason)
{
	memcpy(slot->report.reason, reason->message, strlen(reason->message) + 1);
	slot->confirming = false;
	if (slot->report.health == PANEL_OFFLINE)
		return;
	log_warning("panel %s is offline: %s", slot->wiring->name, reason->message);
	slot->report.health = PANEL_OFFLINE;
	board_notify(slot->board);
}
