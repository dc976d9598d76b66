/* SPDX-License-Identifier: MIT */
/* Start states, and what follows a change of the store. */
#include "base/log.h"
#include "player/private.h"

#define KIT_FIRST_ADDRESS 1
#define KIT_SWITCH2_ADDRESS 2
#define NONE (-1)

bool player_is_kit_panel(const struct player *player, int panel)
{
	return panel == player->switch1 || panel == player->switch2 || panel == player->rocker;
}

const struct block *player_setup_block(const struct player *player)
{
	const struct block *block =
		block_table_find(&player->content->blocks[BLOCKS_COLOR], SETUP_BLOCK_ADDRESS);

	return block && block_setup_is_valid(block) ? block : NULL;
}

static int start_state_of(const struct player *player, int panel)
{
	const struct chart_pairs *starts = player->chart ? &player->chart->starts : NULL;

	for (size_t i = 0; starts && i < starts->count; i++)
		if (engine_chart_panel(player->engine, starts->items[i].panel) == panel)
			return starts->items[i].value;
	return NONE;
}

static bool enter_deck_start(struct player *player, int panel, uint64_t now_us)
{
	int state = start_state_of(player, panel);

	if (engine_join_page(player->engine, panel, now_us))
		return true;
	if (state != NONE)
		engine_enter_named(player->engine, panel, state, now_us);
	return state != NONE;
}

static bool enter_kit_start(struct player *player, int panel, uint64_t now_us)
{
	const struct block *setup = player_setup_block(player);
	unsigned address = KIT_FIRST_ADDRESS;

	if (!player_is_kit_panel(player, panel))
		return false;
	if (panel == player->switch2)
		address = setup ? block_get(setup, BLOCK_SETUP_SWITCH2) : KIT_SWITCH2_ADDRESS;
	if (engine_enter_block(player->engine, panel, address, now_us))
		return true;
	if (!keeper_may_have(player->keeper, easel_picture(player, panel, ENGINE_PICTURE, address)))
		return false;
	engine_enter_picture(player->engine, panel, address, now_us);
	return true;
}

static bool enter_start(struct player *player, int panel, uint64_t now_us)
{
	return enter_deck_start(player, panel, now_us) || enter_kit_start(player, panel, now_us);
}

static bool has_state(const struct player *player, int panel)
{
	return engine_position(player->engine, panel).type != ENGINE_NOTHING;
}

static panel_set panels_with_a_state(const struct player *player)
{
	panel_set panels = 0;

	for (int i = 0; i < player->easel_count; i++)
		panels |= (panel_set)has_state(player, i) << i;
	return panels;
}

/* For a panel whose state has ended. A notice above it stays. */
static void blank(struct player *player, int panel)
{
	struct screen *screen = player->easels[panel].panel.screen;
	uint64_t now_us = clock_now_us();

	if (!screen_notice(screen, 0)->source)
		screen_claim(screen, player, 0, now_us);
	screen_replace(screen, NULL, now_us);
	easel_report_state(player, panel);
	player_report(player, (struct player_news){ .kind = PLAYER_SCREEN, .panel = panel });
	easel_forget(player, panel);
}

static void warn_of_unknown_panels(const struct player *player)
{
	const struct chart *chart = player->chart;

	for (size_t i = 0; chart && i < chart->panel_count; i++)
		if (engine_chart_panel(player->engine, (int)i) == NO_PANEL)
			log_warning("the deck names the panel \"%s\", which is not configured; "
				    "passing over it",
				    chart->panels[i]);
}

/* Returns the panels that are new, and in @ret_relit those with another configured brightness. */
static panel_set line_up_easels(struct player *player, const struct player_setup *setup,
				panel_set *ret_relit)
{
	struct easel easels[PANELS_MAX] = { 0 };
	struct engine_panel panels[PANELS_MAX];
	panel_set fresh = 0;

	for (size_t i = 0; i < setup->panel_count; i++) {
		const struct player_panel *panel = &setup->panels[i];
		int old = 0;

		while (old < player->easel_count &&
		       player->easels[old].panel.screen != panel->screen)
			old++;
		if (old < player->easel_count) {
			easels[i] = player->easels[old];
			*ret_relit |= (panel_set)(easels[i].panel.brightness != panel->brightness)
				      << i;
			player->easels[old].face = (struct easel_face){ 0 };
		} else {
			fresh |= (panel_set)1 << i;
		}
		/* The fonts may be others now. */
		easels[i].face.is_stale = easels[i].face.live != NULL;
		easels[i].face.starts_afresh = true;
		easels[i].panel = *panel;
		easels[i].kind = kind_of(&panel->screen->geometry);
		easels[i].upright_kind = kind_of(&panel->part->geometry);
		panels[i] = (struct engine_panel){ .name = panel->name,
						   .blocks = panel->part->blocks,
						   .id = (uintptr_t)panel->screen };
	}
	for (int i = 0; i < player->easel_count; i++)
		face_clear(&player->easels[i].face);
	memcpy(player->easels, easels, sizeof(easels));
	player->easel_count = (int)setup->panel_count;
	player->switch1 = setup->switch1;
	player->switch2 = setup->switch2;
	player->rocker = setup->rocker;
	engine_set_panels(player->engine,
			  &(struct engine_setup){ .panels = panels,
						  .panel_count = setup->panel_count,
						  .switch1 = setup->switch1,
						  .switch2 = setup->switch2,
						  .blocks = player->content->blocks,
						  .values = player->values },
			  clock_now_us());
	return fresh;
}

void player_set_panels(struct player *player, const struct player_setup *setup)
{
	panel_set relit = 0, fresh = line_up_easels(player, setup, &relit);
	uint64_t now_us = clock_now_us();

	fonts_unref(player->fonts);
	player->fonts = fonts_ref(setup->fonts);
	warn_of_unknown_panels(player);
	for (int i = 0; i < player->easel_count; i++) {
		struct picture_id id;

		if (panel_set_has(relit, i))
			brightness_apply(player, i, true);
		if (!panel_set_has(fresh, i))
			continue;
		screen_claim(player->easels[i].panel.screen, player, 0, now_us);
		engine_retry_setup(player->engine);
		brightness_apply(player, i, false);
		if (!enter_start(player, i, now_us) || !easel_wanted(player, i, &id))
			continue;
		keeper_fetch(player->keeper, &id, 1, NULL, NULL);
		/* Not the test card, even while a damaged picture is tried again. */
		easel_show(player, i, id, LAG_PICTURE);
	}
	player_flush(player, URGE_ASKED);
}

void player_reboot(struct player *player)
{
	panel_set running = panels_with_a_state(player);
	uint64_t now_us;

	engine_leave_all(player->engine, clock_now_us());
	player_set_paused(player, false);
	now_us = clock_now_us();
	for (int i = 0; i < player->easel_count; i++) {
		if (enter_start(player, i, now_us)) {
			easel_take(player, i);
		} else if (player_is_kit_panel(player, i)) {
			screen_claim(player->easels[i].panel.screen, player, now_us, now_us);
			blank(player, i);
		} else if (panel_set_has(running, i)) {
			blank(player, i);
		}
		brightness_apply(player, i, player_is_kit_panel(player, i));
	}
	player_flush(player, URGE_ASKED);
}

static void follow_chart(struct player *player)
{
	player->prefetch_count = 0;
	player->chart = player->content->chart;
	player->warned_of_cycle = player->warned_of_face = player->warned_of_value = false;
	values_declare(player->values, player->chart, clock_now_us());
	clocks_start(player);
	values_forget_changes(player->values);
	brightness_take_chart(player);
}

void player_take_chart(struct player *player)
{
	engine_set_chart(player->engine, player->content->chart, clock_now_us());
	follow_chart(player);
	player->reported_page = NO_PAGE;
	for (int i = 0; i < player->easel_count; i++)
		face_clear(&player->easels[i].face);
}

/* The last cues of the deck before, then the news, and only then the first cues of this one. */
static void announce_deck(struct player *player, const struct player_writer *writer)
{
	player_pass_on_values(player);
	player_pass_on_notes(player);
	player_report(player, (struct player_news){ .kind = PLAYER_DECK, .writer = writer->who });
	engine_set_cues(player->engine, writer->cues, clock_now_us());
	player_pass_on_notes(player);
}

/* For the same states with other pictures. */
static void refit_deck(struct player *player, const struct player_writer *writer)
{
	engine_swap_chart(player->engine, player->content->chart);
	follow_chart(player);
	for (int i = 0; i < player->easel_count; i++) {
		if (engine_position(player->engine, i).type != ENGINE_NAMED)
			continue;
		face_reset(player, i);
		easel_fall_behind(&player->easels[i], LAG_STATE, URGE_ASKED);
	}
	announce_deck(player, writer);
}

static void start_deck(struct player *player, bool erased, const struct player_writer *writer)
{
	panel_set running = panels_with_a_state(player);
	uint64_t now_us = clock_now_us();

	player_take_chart(player);
	announce_deck(player, writer);
	if (erased)
		engine_leave_all(player->engine, clock_now_us());
	warn_of_unknown_panels(player);
	for (int i = 0; i < player->easel_count; i++) {
		bool orphaned = panel_set_has(running, i) && !has_state(player, i);

		if (enter_deck_start(player, i, now_us) ||
		    ((erased || orphaned) && enter_kit_start(player, i, now_us)))
			easel_take(player, i);
		else if (orphaned)
			blank(player, i);
		brightness_apply(player, i, player->easels[i].stored_brightness != NO_LEVEL);
	}
}

/* Those that no state and no client has filled, so that importing a kit's files shows something. */
static void start_vacant(struct player *player)
{
	uint64_t now_us = clock_now_us();

	for (int i = 0; i < player->easel_count; i++) {
		if (screen_lasting(player->easels[i].panel.screen, 0)->owner == player &&
		    !has_state(player, i) && enter_kit_start(player, i, now_us)) {
			easel_take(player, i);
			brightness_apply(player, i, false);
		}
	}
}

/* A picture that is written while it is displayed changes on the panel too. */
static void redraw_written(struct player *player, const struct store_content *changes)
{
	for (int i = 0; i < player->easel_count; i++) {
		struct easel *easel = &player->easels[i];
		struct picture_id id;

		if (easel->promised != LAG_NONE && store_changes_spoil(changes, easel->promise)) {
			easel_fall_behind(easel, MIN(easel->promised, LAG_FRAME), URGE_ASKED);
			easel->promised = LAG_NONE;
		}
		if (easel_wanted(player, i, &id) && (store_changes_wrote(changes, id) ||
						     store_changes_wrote(changes, easel->shown)))
			easel_fall_behind(easel, LAG_PICTURE, URGE_ASKED);
	}
}

static bool has_same_states(const struct player *player)
{
	const struct chart *before = player->chart, *after = player->content->chart;

	return before && after && strcmp(before->digest, after->digest) == 0;
}

void player_follow_store(struct player *player, const struct keeper_change *change,
			 const struct player_writer *writer)
{
	unsigned written = change->changes->parts;

	redraw_written(player, change->changes);
	if (written & STORE_DECK && writer->keeps_states && !change->erases &&
	    has_same_states(player))
		refit_deck(player, writer);
	else if (written & STORE_DECK)
		start_deck(player, change->erases, writer);
	if (change->is_commit && written & (STORE_PICTURES | STORE_BLOCKS))
		start_vacant(player);
	player_flush(player, URGE_ASKED);
}
