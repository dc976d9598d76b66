/* SPDX-License-Identifier: MIT */
#include <stdio.h>

#include "player/private.h"

struct picture_id seat_picture(const struct player *player, int panel, enum state_type type,
			       unsigned number)
{
	const struct seat *seat = &player->seats[panel];
	struct picture_id own = { seat->kind, number, type == ENGINE_NAMED };
	struct picture_id upright = { seat->upright_kind, number };

	/* A kit's host knows nothing of how a panel is mounted. */
	return !keeper_may_have(player->keeper, own) && keeper_may_have(player->keeper, upright)
		       ? upright
		       : own;
}

bool seat_wanted(const struct player *player, int panel, struct picture_id *ret)
{
	struct engine_position position = engine_position(player->engine, panel);

	if (position.type == ENGINE_NOTHING)
		return false;
	*ret = seat_picture(player, panel, position.type, position.picture);
	return true;
}

void seat_set_loading(struct player *player, int panel, bool loading)
{
	bool ends = player->seats[panel].loading && !loading;

	player->seats[panel].loading = loading;
	if (ends)
		player_report(player, (struct player_news){ PLAYER_LOADED, panel });
}

static struct frame *as_mounted(const struct frame *frame, const struct screen *screen)
{
	struct frame *copy = frame_new_for(&screen->geometry);

	if (copy)
		frame_rotate(copy, frame,
			     frame_suits(frame, &screen->geometry) ? 0 : 360 - screen->rotate);
	return copy;
}

void seat_show(struct player *player, int panel, struct picture_id id, bool announce)
{
	struct seat *seat = &player->seats[panel];
	const struct frame *frame = keeper_picture(player->keeper, id);
	AUTO(source_unref)
	struct source *still = frame ? still_new(as_mounted(frame, seat->panel.screen)) : NULL;

	if (announce && !keeper_may_have(player->keeper, id))
		keeper_note_missing(player->keeper, id);
	announce &= !id.in_deck && !engine_position(player->engine, panel).aside;
	/* A frame that was promised for the state before must not stand behind this one's face. */
	if (!seat->face.state)
		screen_replace(seat->panel.screen, still, clock_now_us());
	else if (!seat->entered)
		face_set_backdrop(player, panel, still ? still : seat->panel.screen->black);
	seat->shown = id;
	seat->promised = false;
	player_report(player, (struct player_news){ PLAYER_SCREEN, panel,
						    .address = announce ? id.number : 0 });
	/* A sync does not wait for the frames that timers have asked for since. */
	if (!seat->asked)
		seat_set_loading(player, panel, false);
}

void seat_forget(struct player *player, int panel)
{
	struct seat *seat = &player->seats[panel];

	seat->behind = seat->announce = seat->asked = seat->entered = seat->promised = false;
	face_reset(player, panel);
	seat_set_loading(player, panel, false);
}

void seat_report_state(struct player *player, int panel)
{
	struct engine_position position = engine_position(player->engine, panel);
	struct seat *seat = &player->seats[panel];
	bool had_state = seat->has_state;
	char address[16];
	const char *state = address;

	snprintf(address, sizeof(address), "%u", position.state);
	seat->has_state = position.type != ENGINE_NOTHING && !position.aside;
	if (!seat->has_state)
		state = "";
	else if (position.type == ENGINE_NAMED)
		state = player->chart->states[position.state].name;
	if (seat->has_state || had_state)
		player_report(player, (struct player_news){ PLAYER_STATE, panel, state });
}

void seat_take(struct player *player, int panel)
{
	struct seat *seat = &player->seats[panel];
	struct screen *screen = seat->panel.screen;
	uint64_t now_us = clock_now_us();

	screen_claim(screen, player, now_us, now_us);
	if (screen_top_layer(screen) == 0)
		screen_use(screen, now_us);
	seat->promised = false;
}
