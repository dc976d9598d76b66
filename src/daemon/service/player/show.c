/* SPDX-License-Identifier: MIT */
#include <stdio.h>

#include "service/player/private.h"

struct picture_id screen_picture_at(const struct player *player, int panel, unsigned address)
{
	const struct screen *screen = &player->screens[panel];
	struct picture_id own = { screen->kind, address },
			  upright = { screen->upright_kind, address };

	/* A kit's host knows nothing of how a panel is mounted. */
	return !loader_may_exist(player, own) && loader_may_exist(player, upright) ? upright : own;
}

static struct picture_id picture_for(const struct player *player, int panel, enum state_type type,
				     unsigned number)
{
	if (type == ENGINE_NAMED)
		return (struct picture_id){ player->screens[panel].kind, number, true };
	return screen_picture_at(player, panel, number);
}

bool screen_wanted(const struct player *player, int panel, struct picture_id *ret)
{
	struct engine_position position = engine_position(player->engine, panel);

	if (position.type == ENGINE_NOTHING)
		return false;
	*ret = picture_for(player, panel, position.type, position.picture);
	return true;
}

static void hold_sync(struct player *player, int panel, bool hold)
{
	if (player->screens[panel].holds_sync == hold)
		return;
	player->screens[panel].holds_sync = hold;
	if (hold)
		panel_begin_load(player->service->panels[panel]);
	else
		panel_end_load(player->service->panels[panel]);
}

void screen_show(struct player *player, int panel, struct picture_id id, const struct frame *frame,
		 bool announce)
{
	struct panel *target = player->service->panels[panel];
	AUTO(frame_free) struct frame *turned = NULL;

	if (frame && !frame_suits(frame, &target->geometry)) {
		turned = frame_new_for(&target->geometry);
		if (turned)
			frame_rotate(turned, frame, 360 - target->settings.rotate);
		frame = turned;
	}
	content_show_stored(target, frame, announce && !id.in_deck ? (int)id.number : 0);
	player->screens[panel].promised = false;
	/* A sync does not wait for the frames that timers have asked for since. */
	if (!player->screens[panel].asked)
		hold_sync(player, panel, false);
}

void screen_forget(struct player *player, int panel)
{
	struct screen *screen = &player->screens[panel];

	screen->behind = screen->announce = screen->asked = screen->promised = false;
	hold_sync(player, panel, false);
}

/* Switch 2 is reported after switch 1, so it waits if that one has to. */
static bool must_wait_its_turn(const struct player *player, int panel)
{
	int switch1 = player->service->settings->kit.switch1;

	return panel == player->service->settings->kit.switch2 && switch1 != NO_PANEL &&
	       (player->screens[switch1].behind || player->screens[switch1].promised);
}

static void update_screen(struct player *player, int panel)
{
	struct screen *screen = &player->screens[panel];
	bool announce = screen->announce;
	const struct frame *frame;
	struct picture_id id;

	if (!screen_wanted(player, panel, &id)) {
		screen_forget(player, panel);
		return;
	}
	frame = cache_find(&player->cache, id);
	if ((!frame && loader_may_exist(player, id)) || must_wait_its_turn(player, panel)) {
		hold_sync(player, panel, true);
		return;
	}
	if (!frame && announce)
		findings_note_missing(&player->findings, id);
	screen->behind = screen->announce = screen->asked = false;
	screen_show(player, panel, id, frame, announce);
}

void screens_update(struct player *player)
{
	for (size_t rank = 0; rank < player->screen_count; rank++) {
		int panel = engine_panel_in_order(player->engine, rank);

		if (player->screens[panel].behind)
			update_screen(player, panel);
	}
	loader_run(player);
}

static void prefetch(int panel, enum state_type type, unsigned picture, void *userdata)
{
	loader_prefetch(userdata, picture_for(userdata, panel, type, picture));
}

static void announce_state(struct player *player, int panel)
{
	struct engine_position position = engine_position(player->engine, panel);
	char address[16];

	snprintf(address, sizeof(address), "%u", position.state);
	panel_set_state(player->service->panels[panel],
			position.type == ENGINE_NAMED
				? player->content.chart->states[position.state].name
				: address);
}

static void follow_changes(struct player *player, int panel, unsigned changes, bool asked)
{
	struct engine_position position = engine_position(player->engine, panel);
	struct screen *screen = &player->screens[panel];

	if (changes & ENGINE_DRAW) {
		screen->behind = screen->announce = true;
		screen->asked |= asked;
		if (position.next_picture)
			prefetch(panel, position.type, position.next_picture, player);
	}
	if (changes & ENGINE_ENTERED) {
		screen->vacant = false;
		content_yield(player->service->panels[panel]);
		announce_state(player, panel);
		engine_foresee(player->engine, panel, prefetch, player);
	}
}

void player_flush(struct player *player, bool asked)
{
	unsigned changes[WIRING_PANELS_MAX] = { 0 };

	for (size_t rank = 0; rank < player->screen_count; rank++) {
		int panel = engine_panel_in_order(player->engine, rank);

		changes[rank] = engine_take_changes(player->engine, panel);
		if (changes[rank] & ENGINE_TIMER)
			service_emit(player->service,
				     (struct event){ EVENT_TIMER, player->service->panels[panel] });
	}
	for (size_t rank = 0; rank < player->screen_count; rank++)
		follow_changes(player, engine_panel_in_order(player->engine, rank), changes[rank],
			       asked);
	screens_update(player);
	timer_set(&player->timer, MAX(engine_deadline_us(player->engine), player->rested_us));
}

uint64_t player_catch_up(struct player *player)
{
	uint64_t now_us = clock_now_us();

	if (engine_deadline_us(player->engine) <= now_us) {
		engine_advance(player->engine, now_us);
		player_flush(player, false);
	}
	return now_us;
}

bool player_return(struct player *player, struct panel *panel)
{
	struct screen *screen = &player->screens[panel->index];

	if (!engine_set_aside(player->engine, panel->index, false, player_catch_up(player)))
		return false;
	announce_state(player, panel->index);
	/* Otherwise the picture that was kept is better: it has what clients drew on top. */
	screen->behind = screen->asked = screen->stale;
	if (!screen->stale)
		panel_update(panel);
	player_flush(player, true);
	return true;
}

void player_leave(struct player *player, struct panel *panel, bool will_return)
{
	struct screen *screen = &player->screens[panel->index];

	screen->vacant &= will_return;
	if (!will_return)
		engine_leave(player->engine, panel->index);
	else if (engine_set_aside(player->engine, panel->index, true, clock_now_us()))
		screen->stale = screen->behind || screen->promised;
	/* A sync that waited for the state's picture is to wait for the client's, which comes next.
	 */
	screen->promised = false;
	screen->behind = screen->holds_sync;
	screen->announce = false;
	if (screen->behind)
		timer_set(&player->timer, 0);
}
