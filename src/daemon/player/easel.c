/* SPDX-License-Identifier: MIT */
#include <stdio.h>

#include "player/private.h"

struct picture_id easel_picture(const struct player *player, int panel, enum state_type type,
				unsigned number)
{
	const struct easel *easel = &player->easels[panel];
	struct picture_id own = { easel->kind, number, type == ENGINE_NAMED };
	struct picture_id upright = { easel->upright_kind, number };

	/* A kit's host knows nothing of how a panel is mounted. */
	return !keeper_may_have(player->keeper, own) && keeper_may_have(player->keeper, upright)
		       ? upright
		       : own;
}

bool easel_wanted(const struct player *player, int panel, struct picture_id *ret)
{
	struct engine_position position = engine_position(player->engine, panel);

	if (position.type == ENGINE_NOTHING)
		return false;
	*ret = easel_picture(player, panel, position.type, position.picture);
	return true;
}

void easel_set_loading(struct player *player, int panel, bool loading)
{
	bool ends = player->easels[panel].loading && !loading;

	player->easels[panel].loading = loading;
	if (ends)
		player_report(player,
			      (struct player_news){ .kind = PLAYER_LOADED, .panel = panel });
}

static struct frame *as_mounted(const struct frame *frame, const struct screen *screen)
{
	struct frame *copy = frame_new_for(&screen->geometry);

	if (copy)
		frame_rotate(copy, frame,
			     frame_suits(frame, &screen->geometry) ? 0 : 360 - screen->rotate);
	return copy;
}

void easel_show(struct player *player, int panel, struct picture_id id, enum lag lag)
{
	bool announce = lag >= LAG_FRAME;
	struct easel *easel = &player->easels[panel];
	const struct frame *frame = keeper_picture(player->keeper, id);
	AUTO(source_unref)
	struct source *still = frame ? still_new(as_mounted(frame, easel->panel.screen)) : NULL;

	if (announce && !keeper_may_have(player->keeper, id))
		keeper_note_missing(player->keeper, id);
	announce &= !id.in_deck && !engine_position(player->engine, panel).aside;
	/* A frame that was promised for the state before must not stand behind this one's face. */
	if (!easel->face.live)
		screen_replace(easel->panel.screen, still, clock_now_us());
	else if (easel->lag != LAG_STATE)
		face_set_backdrop(player, panel, still ? still : easel->panel.screen->black);
	easel->shown = id;
	easel->promised = LAG_NONE;
	player_report(player, (struct player_news){ .kind = PLAYER_SCREEN,
						    .panel = panel,
						    .address = announce ? id.number : 0 });
	/* A sync does not wait for the frames that timers have asked for since. */
	if (easel->urge == URGE_TIMER)
		easel_set_loading(player, panel, false);
}

void easel_forget(struct player *player, int panel)
{
	struct easel *easel = &player->easels[panel];

	easel_catch_up(easel);
	easel->promised = LAG_NONE;
	face_reset(player, panel);
	easel_set_loading(player, panel, false);
}

void easel_report_state(struct player *player, int panel)
{
	struct engine_position position = engine_position(player->engine, panel);
	struct easel *easel = &player->easels[panel];
	enum state_type before = easel->reported;
	char address[16];
	const char *state = address;

	snprintf(address, sizeof(address), "%u", position.state);
	easel->reported = position.aside ? ENGINE_NOTHING : position.type;
	if (easel->reported == ENGINE_NOTHING)
		state = "";
	else if (position.type == ENGINE_NAMED)
		state = player->chart->states[position.state].name;
	if (easel->reported != ENGINE_NOTHING || before != ENGINE_NOTHING)
		player_report(player, (struct player_news){ .kind = PLAYER_STATE,
							    .panel = panel,
							    .state = state });
}

void easel_take(struct player *player, int panel)
{
	struct easel *easel = &player->easels[panel];
	struct screen *screen = easel->panel.screen;
	uint64_t now_us = clock_now_us();

	screen_claim(screen, player, now_us, now_us);
	if (screen_top_layer(screen) == 0)
		screen_use(screen, now_us);
	easel->promised = LAG_NONE;
}
