/* SPDX-License-Identifier: MIT */
#include "service/sync.h"

#include "player/player.h"

struct sync_waiter {
	LIST_ENTRY(sync_waiter) entry;
	struct request *request;
	request_fn then;
	/* What each panel must reach. It is fixed once, or an animation would never let it end; 0
	 * until then, while a picture is still being loaded. */
	uint64_t serials[PANELS_MAX];
	uint64_t drawing_mark;
};

/* Returns whether it is known by now what the panel must reach. */
static bool fix_serial(struct sync_waiter *waiter, const struct panel *panel)
{
	if (!player_is_loading(panel->service->player, panel->index) &&
	    player_has_drawn(panel->service->player, waiter->drawing_mark))
		waiter->serials[panel->index] = panel->serial;
	return waiter->serials[panel->index] != 0;
}

/* Returns REQUEST_PENDING while the panel has not got there. */
static int check_panel(struct sync_waiter *waiter, struct panel *panel, struct error *error)
{
	struct board *board = panel->service->board;
	uint64_t *serial = &waiter->serials[panel->index];
	struct panel_report report;

	if (*serial == 0)
		fix_serial(waiter, panel);
	board_report(board, panel->index, &report);
	/* So that status agrees with this reply, even if the board's signal is still on its way. */
	if (report.health != panel->health)
		panel_check_health(panel);
	if (report.health == PANEL_OFFLINE)
		return error_set(error, ERROR_OFFLINE, "%s is offline: %s", panel->name,
				 report.reason);
	if (report.health == PANEL_ONLINE && *serial != 0 && report.shown_serial >= *serial)
		return 0;
	if (*serial != 0)
		board_watch(board, panel->index, *serial);
	return REQUEST_PENDING;
}

static int check_waiter(struct sync_waiter *waiter, struct error *error)
{
	struct request *request = waiter->request;
	struct service *service = request->service;
	bool pending = false;
	int result;

	if (service->stopping)
		return error_set(error, ERROR_FAILED, "the daemon is stopping");
	if (service->suspended)
		return error_set(error, ERROR_OFFLINE, "the system is going to sleep");
	result = request_find_panels_again(request, error);
	if (result < 0)
		return result;
	PANEL_FOREACH(service, request->panels) {
		int r = check_panel(waiter, panel, error);

		pending |= r == REQUEST_PENDING;
		result = MIN(result, r);
	}
	if (pending)
		return REQUEST_PENDING;
	return result == 0 && waiter->then ? waiter->then(request, error) : result;
}

int sync_wait(struct request *request, request_fn then, struct error *error)
{
	struct sync_waiter *waiter = request_new_context(request, sizeof(*waiter), NULL);
	int r;

	if (!waiter)
		return error_no_memory(error);
	waiter->request = request;
	waiter->then = then;
	waiter->drawing_mark = player_drawing_mark(request->service->player);
	r = check_waiter(waiter, error);
	if (r == REQUEST_PENDING)
		LIST_INSERT_HEAD(&request->service->sync_waiters, waiter, entry);
	return r;
}

void sync_check(struct service *service)
{
	struct sync_waiter *waiter, *next;

	/* A reply lets the client's next request run, which can only add a waiter at the head. */
	for (waiter = LIST_FIRST(&service->sync_waiters); waiter; waiter = next) {
		struct error error;
		int r = check_waiter(waiter, &error);

		next = LIST_NEXT(waiter, entry);
		if (r == REQUEST_PENDING)
			continue;
		LIST_REMOVE(waiter, entry);
		request_complete(waiter->request, r < 0 ? &error : NULL);
	}
}

void sync_note_loaded(struct panel *panel)
{
	struct sync_waiter *waiter;

	LIST_FOREACH(waiter, &panel->service->sync_waiters, entry) {
		if (waiter->serials[panel->index] == 0 &&
		    player_has_drawn(panel->service->player, waiter->drawing_mark)) {
			waiter->serials[panel->index] = panel->serial;
			timer_set(&panel->service->sync_timer, 0);
		}
	}
}

/* The board signals when a panel is there, even if it is already. So no timer is needed, which
 * would cost more than the drawing did. */
void sync_note_drawn(struct service *service)
{
	struct sync_waiter *waiter;

	LIST_FOREACH(waiter, &service->sync_waiters, entry) {
		PANEL_FOREACH(service, waiter->request->panels)
			if (waiter->serials[panel->index] == 0 && fix_serial(waiter, panel))
				board_watch(service->board, panel->index, panel->serial);
	}
}

void sync_restart(struct service *service)
{
	struct sync_waiter *waiter;

	LIST_FOREACH(waiter, &service->sync_waiters, entry)
		memset(waiter->serials, 0, sizeof(waiter->serials));
	timer_set(&service->sync_timer, 0);
}
