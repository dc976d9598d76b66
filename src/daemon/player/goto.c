/* SPDX-License-Identifier: MIT */
/* States that a client chooses. */
#include "base/parse.h"
#include "player/private.h"

void player_assign_block(struct player *player, int panel, unsigned address)
{
	if (!engine_enter_block(player->engine, panel, address, player_catch_up(player)))
		return;
	easel_take(player, panel);
	player_flush(player, URGE_ASKED);
}

static void enter_address(struct player *player, int panel, unsigned address, uint64_t now_us)
{
	if (!engine_enter_block(player->engine, panel, address, now_us))
		engine_enter_picture(player->engine, panel, address, now_us);
}

void player_show_address(struct player *player, int panel, unsigned address)
{
	if (address < 1 || address > ADDRESS_MAX)
		return;
	enter_address(player, panel, address, player_catch_up(player));
	easel_take(player, panel);
	player_flush(player, URGE_ASKED);
}

static int check_address(const struct player *player, int panel, int address, struct error *error)
{
	const struct easel *easel = &player->easels[panel];
	enum block_set set = easel->panel.part->blocks;

	if ((set != BLOCKS_NONE && block_table_find(&player->content->blocks[set], address)) ||
	    keeper_may_have(player->keeper, easel_picture(player, panel, ENGINE_PICTURE, address)))
		return 0;
	return error_set(error, ERROR_UNKNOWN_STATE,
			 "the store has no block and no %s picture at address %d",
			 kind_name(easel->kind), address);
}

int player_goto(struct player *player, panel_set panels, const char *state, struct error *error)
{
	int r = 0, address = 0, named = player->chart ? chart_find_state(player->chart, state) : -1;
	uint64_t now_us;

	if (named < 0 && parse_int(state, 1, ADDRESS_MAX, &address, NULL) < 0)
		return error_set(error, ERROR_UNKNOWN_STATE,
				 "\"%.64s\" is neither %s nor an address from 1 to %d", state,
				 player->chart ? "a state of the deck"
					       : "a state (no deck is loaded)",
				 ADDRESS_MAX);
	for (int i = 0; r == 0 && named < 0 && i < player->easel_count; i++)
		if (panel_set_has(panels, i))
			r = check_address(player, i, address, error);
	if (r < 0)
		return r;

	now_us = player_catch_up(player);
	for (int i = 0; i < player->easel_count; i++) {
		if (!panel_set_has(panels, i))
			continue;
		if (named >= 0)
			engine_enter_named(player->engine, i, named, now_us);
		else
			enter_address(player, i, address, now_us);
		easel_take(player, i);
	}
	player_flush(player, URGE_ASKED);
	return 0;
}

int player_show_page(struct player *player, const char *name, panel_set *ret_panels,
		     struct error *error)
{
	int page = player->chart ? chart_find_page(player->chart, name) : NO_PAGE;

	if (page == NO_PAGE)
		return error_set(error, ERROR_UNKNOWN_STATE, "there is no page \"%.64s\"%s", name,
				 player->chart ? "" : "; no deck is loaded");
	engine_show_page(player->engine, page, player_catch_up(player));
	*ret_panels = engine_page_panels(player->engine, page);
	for (int i = 0; i < player->easel_count; i++)
		if (panel_set_has(*ret_panels, i))
			easel_take(player, i);
	player_flush(player, URGE_ASKED);
	return 0;
}
