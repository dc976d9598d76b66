/* SPDX-License-Identifier: MIT */
#include "service/presses.h"

#include "base/parse.h"
#include "service/operation.h"
#include "service/player.h"

static void wake_every_panel(struct service *service)
{
	for (size_t i = 0; i < service->panel_count; i++) {
		struct panel *panel = service->panels[i];

		panel_mark_active(panel);
		if (panel->status.idle != IDLE_AWAKE)
			panel_update(panel);
	}
}

/* A fault or a reload releases a switch too, and it must not stay busy after that. */
static void note_release(struct remote_press *press)
{
	press->holder = NULL;
	if (press->request)
		timer_set(&press->timer, 0);
}

void presses_on_gesture(enum gesture gesture, enum switch_id id, uint64_t time_us, void *userdata)
{
	static const enum event_kind kinds[] = {
		[GESTURE_PRESS] = EVENT_PRESS,
		[GESTURE_RELEASE] = EVENT_RELEASE,
		[GESTURE_HOLD] = EVENT_HOLD,
		[GESTURE_REPEAT] = EVENT_REPEAT,
	};
	struct panel *panel = userdata;
	struct service *service = panel->service;

	if (gesture == GESTURE_PRESS)
		panel->waking[id] = panel->status.idle == IDLE_OFF && panel->settings.wake_only;
	else if (gesture == GESTURE_RELEASE)
		note_release(&panel->remote[id]);
	/* Clients hear of it before any drawing is done. */
	if (!panel->waking[id])
		service_emit(service,
			     (struct event){ kinds[gesture], panel, id, .time_us = time_us });
	if (gesture == GESTURE_PRESS) {
		board_favor(service->board, panel->index);
		wake_every_panel(service);
	}
	if (!panel->waking[id])
		player_gesture(service->player, panel, gesture, id, time_us);
}

static void let_go(struct remote_press *press)
{
	press->holder = NULL;
	if (press->panel->switches)
		switches_force(press->panel->switches, press->id, false);
}

static void end_timed_press(void *userdata)
{
	struct remote_press *press = userdata;
	struct request *request = TAKE(press->request);

	let_go(press);
	request_complete(request, NULL);
}

int presses_init(struct panel *panel)
{
	int r = 0;

	for (int id = 0; r >= 0 && id < SWITCH_COUNT; id++) {
		struct remote_press *press = &panel->remote[id];

		press->panel = panel;
		press->id = id;
		r = timer_init(&press->timer, panel->service->loop, end_timed_press, press);
	}
	return r;
}

void presses_destroy(struct panel *panel)
{
	for (int id = 0; id < SWITCH_COUNT; id++)
		timer_destroy(&panel->remote[id].timer);
}

void presses_end_requests(struct panel *panel)
{
	for (int id = 0; id < SWITCH_COUNT; id++) {
		timer_set(&panel->remote[id].timer, NEVER);
		if (panel->remote[id].request)
			end_timed_press(&panel->remote[id]);
	}
}

void presses_forget_session(struct service *service, struct session *session)
{
	for (size_t i = 0; i < service->panel_count; i++)
		for (int id = 0; id < SWITCH_COUNT; id++)
			if (service->panels[i]->remote[id].holder == session)
				let_go(&service->panels[i]->remote[id]);
}

int presses_parse_switch(const struct panel *panel, const char *name, enum switch_id *ret,
			 struct error *error)
{
	bool is_rocker = panel->part->switches & 1u << SWITCH_MIDDLE;
	int id = is_rocker ? SWITCH_MIDDLE : SWITCH_MAIN;

	if (name &&
	    (parse_choice(name, switch_names, &id, NULL) < 0 || is_rocker == (id == SWITCH_MAIN)))
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "%s has no switch \"%.64s\", only %s", panel->name, name,
				 is_rocker ? "top, middle and bottom" : "main");
	*ret = id;
	return 0;
}

static int read_manner(const struct request *request, bool *ret_hold, uint64_t *ret_duration_us,
		       struct error *error)
{
	const char *hold = words_option(&request->words, "hold");
	int r = request_duration_option(request, "for", ret_duration_us, error);

	if (r < 0)
		return r;
	if (*ret_duration_us > PRESS_DURATION_MAX_US)
		return error_set(error, ERROR_INVALID_ARGUMENT,
				 "for: a press lasts at most a minute");
	r = hold ? parse_bool(hold, ret_hold, error) : 0;
	if (r < 0)
		error_prefix(error, "hold");
	else if (*ret_hold && words_option(&request->words, "for"))
		return error_set(error, ERROR_INVALID_ARGUMENT, "give either for or hold");
	return r;
}

static int run_press(struct request *request, struct error *error)
{
	struct panel *panel = request->panel;
	struct remote_press *press;
	uint64_t duration_us = 0;
	enum switch_id id;
	bool hold = false;
	int r = presses_parse_switch(panel, request_argument(request, 1), &id, error);

	if (r >= 0)
		r = read_manner(request, &hold, &duration_us, error);
	if (r < 0)
		return r;
	press = &panel->remote[id];
	if (press->holder || press->request || switches_is_down(panel->switches, id))
		return error_set(error, ERROR_BUSY, "%s:%s is down already", panel->name,
				 switch_names[id]);

	switches_force(panel->switches, id, true);
	if (hold) {
		press->holder = request->session;
		return 0;
	}
	if (duration_us == 0) {
		let_go(press);
		return 0;
	}
	press->request = request;
	timer_set_after(&press->timer, duration_us);
	return REQUEST_PENDING;
}

static int run_release(struct request *request, struct error *error)
{
	enum switch_id id;
	int r = presses_parse_switch(request->panel, request_argument(request, 1), &id, error);

	if (r >= 0 && request->panel->remote[id].holder)
		let_go(&request->panel->remote[id]);
	return r;
}

const struct operation press_operations[] = {
	{ "press", "PANEL [SWITCH]", run_press, "for hold" },
	{ "release", "PANEL [SWITCH]", run_release },
	{ 0 },
};
