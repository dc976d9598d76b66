/* SPDX-License-Identifier: MIT */
/* States that a client chooses. */
#include "base/parse.h"
#include "service/player/private.h"

void screen_take(struct player *player, int index)
{
	struct panel *panel = player->service->panels[index];

	panel_mark_active(panel);
	panel->content.ticket = ++player->service->last_number;
	player->screens[index].promised = false;
}

static void finish_entering(struct player *player, struct panel *panel)
{
	screen_take(player, panel->index);
	player_flush(player, true);
}

bool player_assign_block(struct player *player, struct panel *panel, unsigned address)
{
	if (!engine_enter_block(player->engine, panel->index, address, player_catch_up(player)))
		return false;
	finish_entering(player, panel);
	return true;
}

void player_show_address(struct player *player, struct panel *panel, unsigned address)
{
	if (address < 1 || address > ADDRESS_MAX || player_assign_block(player, panel, address))
		return;
	engine_enter_picture(player->engine, panel->index, address, player_catch_up(player));
	finish_entering(player, panel);
}

int player_goto(struct player *player, struct panel *panel, const char *state, struct error *error)
{
	const struct chart *chart = player->content.chart;
	int address, named = chart ? chart_find_state(chart, state) : -1;
	int kind = player->screens[panel->index].kind;

	if (named >= 0) {
		engine_enter_named(player->engine, panel->index, named, player_catch_up(player));
		finish_entering(player, panel);
		return 0;
	}
	if (parse_int(state, 1, ADDRESS_MAX, &address, NULL) < 0)
		return error_set(error, ERROR_UNKNOWN_STATE,
				 "\"%.64s\" is neither %s nor an address from 1 to %d", state,
				 chart ? "a state of the deck" : "a state (no deck is loaded)",
				 ADDRESS_MAX);
	if (player_assign_block(player, panel, address))
		return 0;
	if (!loader_may_exist(player, screen_picture_at(player, panel->index, address)))
		return error_set(error, ERROR_UNKNOWN_STATE,
				 "the store has no block and no %s picture at address %d",
				 kind_name(kind), address);
	player_show_address(player, panel, address);
	return 0;
}
