/* SPDX-License-Identifier: MIT */
#include "service/presses.h"

#include <stdio.h>

#include "base/parse.h"
#include "player/player.h"

struct press {
	struct panel *panel;
	enum switch_id id;
	struct press_origin origin;
	bool only_wakes;
	struct finger finger; /* all zero unless a client is pressing */
	struct timer timer;
};

static void wake_every_panel(struct service *service, uint64_t now_us)
{
	for (size_t i = 0; i < service->panel_count; i++) {
		struct panel *panel = service->panels[i];

		screen_press(panel->screen, now_us);
		if (panel->status.idle != IDLE_AWAKE)
			panel_update(panel);
	}
}

/* The reply to a timed press lets the client's next request run, so it waits for the loop. */
static void forget_finger(struct press *press)
{
	press->finger.holder = NULL;
	if (press->finger.done)
		timer_set(&press->timer, 0);
}

void presses_on_gesture(enum gesture gesture, enum switch_id id, uint64_t time_us, void *userdata)
{
	static const enum event_kind kinds[] = {
		[GESTURE_PRESS] = EVENT_PRESS,	  [GESTURE_RELEASE] = EVENT_RELEASE,
		[GESTURE_HOLD] = EVENT_HOLD,	  [GESTURE_REPEAT] = EVENT_REPEAT,
		[GESTURE_CANCEL] = EVENT_RELEASE,
	};
	struct panel *panel = userdata;
	struct service *service = panel->service;
	struct press *press = &panel->presses[id];
	uint64_t now_us = player_catch_up(service->player);

	if (gesture == GESTURE_PRESS) {
		press->only_wakes = panel->status.idle == IDLE_OFF && panel->settings.wake_only;
		press->origin.paused = player_is_paused(service->player);
		press->origin.layer = screen_top_layer(panel->screen);
		memcpy(press->origin.state, panel->state, sizeof(press->origin.state));
		snprintf(press->origin.page, sizeof(press->origin.page), "%s",
			 player_page(service->player));
	} else if (kinds[gesture] == EVENT_RELEASE) {
		forget_finger(press);
	}
	/* Clients hear of it before what it causes is drawn. */
	if (!press->only_wakes)
		service_emit(service, (struct event){ .kind = kinds[gesture],
						      .panel = panel,
						      .switch_id = id,
						      .origin = &press->origin,
						      .cancelled = gesture == GESTURE_CANCEL,
						      .time_us = time_us });
	if (gesture == GESTURE_PRESS) {
		board_favor(service->board, panel->index);
		wake_every_panel(service, now_us);
	}
	player_gesture(
		service->player, panel->index,
		&(struct engine_gesture){ .gesture = gesture,
					  .switch_name = switch_set_name(&panel->switch_set, id),
					  .layer = press->origin.layer,
					  .only_wakes = press->only_wakes });
}

void presses_note_pause(struct panel *panel)
{
	for (int id = 0; id < SWITCH_COUNT; id++)
		panel->presses[id].origin.paused = true;
}

static void lift(struct press *press, enum gesture ending)
{
	forget_finger(press);
	if (press->panel->switches)
		switches_force(press->panel->switches, press->id, ending);
}

static void end_timed_press(void *userdata)
{
	struct press *press = userdata;
	struct finger finger = press->finger;

	press->finger = (struct finger){ 0 };
	timer_set(&press->timer, NEVER);
	lift(press, GESTURE_RELEASE);
	finger.done(finger.userdata);
}

int presses_new(struct panel *panel)
{
	int r = 0;

	panel->presses = calloc(SWITCH_COUNT, sizeof(*panel->presses));
	if (!panel->presses)
		return -ENOMEM;
	for (int id = 0; r >= 0 && id < SWITCH_COUNT; id++) {
		struct press *press = &panel->presses[id];

		*press = (struct press){ panel, id };
		if (id == SWITCH_MAIN || switch_set_has(&panel->switch_set, id))
			r = timer_init(&press->timer, panel->service->loop, end_timed_press, press);
	}
	return r;
}

void presses_free(struct panel *panel)
{
	for (int id = 0; panel->presses && id < SWITCH_COUNT; id++)
		timer_destroy(&panel->presses[id].timer);
	free(TAKE(panel->presses));
}

int presses_parse_switch(const struct panel *panel, const char *name, enum switch_id *ret,
			 struct error *error)
{
	/* Clients can press a panel that has no switch, as if it had the main one. */
	static const struct switch_set only_main = { 1 << SWITCH_MAIN };
	const struct switch_set *set = panel->switch_set.ids ? &panel->switch_set : &only_main;
	int id = name ? switch_set_find(set, name) : (int)switch_set_usual(set);
	AUTO_BUFFER struct buffer names = { 0 };

	if (id >= 0) {
		*ret = id;
		return 0;
	}
	for (id = 0; id < SWITCH_COUNT; id++)
		if (switch_set_has(set, id))
			buffer_printf(&names, "%s%s",
				      names.size == 0	   ? ""
				      : set->ids >> id > 1 ? ", "
							   : " and ",
				      switch_set_name(set, id));
	return error_set(error, ERROR_INVALID_ARGUMENT, "%s has no switch \"%.64s\", only %s",
			 panel->name, name, buffer_text(&names));
}

int presses_begin(struct panel *panel, enum switch_id id, const struct finger *finger,
		  struct error *error)
{
	struct press *press = &panel->presses[id];

	if (press->finger.holder || press->finger.done || switches_is_down(panel->switches, id))
		return error_set(error, ERROR_BUSY, "%s:%s is down already", panel->name,
				 switch_set_name(&panel->switch_set, id));
	switches_force(panel->switches, id, GESTURE_PRESS);
	press->finger = *finger;
	if (finger->done)
		timer_set_after(&press->timer, finger->duration_us);
	return 0;
}

void presses_release(struct panel *panel, enum switch_id id)
{
	struct press *press = &panel->presses[id];

	if (press->finger.done)
		end_timed_press(press);
	else if (press->finger.holder)
		lift(press, GESTURE_RELEASE);
}

void presses_drop_holder(struct panel *panel, const void *holder)
{
	for (int id = 0; id < SWITCH_COUNT; id++)
		if (panel->presses[id].finger.holder == holder)
			lift(&panel->presses[id], GESTURE_CANCEL);
}

void presses_finish(struct panel *panel)
{
	for (int id = 0; id < SWITCH_COUNT; id++)
		if (panel->presses[id].finger.done)
			end_timed_press(&panel->presses[id]);
}
