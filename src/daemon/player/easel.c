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

void easel_show(struct player *player, int panel, struct picture_id id, bool announce)
{
	struct easel *easel = &player->easels[panel];
	const struct frame *frame = keeper_picture(player->keeper, id);
	AUTO(source_unref)
	struct source *still = frame ? still_new(as_mounted(frame, easel->panel.screen)) : NULL;

	if (announce && !keeper_may_have(player->keeper, id))
		keeper_note_missing(player->keeper, id);
	announce &= !id.in_deck && !engine_position(player->engine, panel).aside;
	/* A frame that was promised for the state before must not stand behind this one's face. */
	if (!easel->face.state)
		screen_replace(easel->panel.screen, still, clock_now_us());
	else if (!easel->entered)
		face_set_backdrop(player, panel, still ? still : easel->panel.screen->black);
	easel->shown = id;
	easel->promised = false;
	player_report(player, (struct player_news){ PLAYER_SCREEN, panel,
						    .address = announce ? id.number : 0 });
	/* A sync does not wait for the frames that timers have asked for since. */
	if (!easel->asked)
		easel_set_loading(player, panel, false);
}

void easel_forget(struct player *player, int panel)
{
	struct easel *easel = &player->easels[panel];

	easel->behind = easel->announce = easel->asked = easel->entered = easel->promised = false;
	face_reset(player, panel);
	easel_set_loading(player, panel, false);
}

void easel_report_state(struct player *player, int panel)
{
	struct engine_position position = engine_position(player->engine, panel);
	struct easel *easel = &player->easels[panel];
	bool had_state = easel->has_state;
	char address[16];
	const char *state = address;

	snprintf(address, sizeof(address), "%u", position.state);
	easel->has_state = position.type != ENGINE_NOTHING && !position.aside;
	if (!easel->has_state)
		state = "";
	else if (position.type == ENGINE_NAMED)
		state = player->chart->states[position.state].name;
	if (easel->has_state || had_state)
		player_report(player, (struct player_news){ PLAYER_STATE, panel, state });
}

void easel_take(struct player *player, int panel)
{
	struct easel *easel = &player->easels[panel];
	struct screen *screen = easel->panel.screen;
	uint64_t now_us = clock_now_us();

	screen_claim(screen, player, now_us, now_us);
	if (screen_top_layer(screen) == 0)
		screen_use(screen, now_us);
	easel->promised = false;
}
