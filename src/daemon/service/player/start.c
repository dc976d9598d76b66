/* SPDX-License-Identifier: MIT */
#include "base/log.h"
#include "service/player/private.h"

#define KIT_FIRST_ADDRESS 1
#define KIT_SWITCH2_ADDRESS 2
#define NONE (-1)

_Static_assert(ENGINE_PANELS_MAX >= WIRING_PANELS_MAX, "the engine runs every panel");

static bool is_kit_panel(const struct player *player, int panel)
{
	const struct kit_settings *kit = &player->service->settings->kit;

	return panel == kit->switch1 || panel == kit->switch2 || panel == kit->rocker;
}

static const struct block *setup_block(const struct player *player)
{
	const struct block *block =
		block_table_find(&player->content.blocks[BLOCKS_COLOR], SETUP_BLOCK_ADDRESS);

	return block && block_setup_is_valid(block) ? block : NULL;
}

/* The value that names the panel, else the one for all panels, else NONE. */
static int value_for(const struct player *player, const struct chart_pairs *pairs, int panel)
{
	int value = NONE;

	for (size_t i = 0; i < pairs->count; i++) {
		struct chart_pair pair = pairs->items[i];

		if (pair.panel == CHART_ALL_PANELS)
			value = pair.value;
		else if (engine_chart_panel(player->engine, pair.panel) == panel)
			return pair.value;
	}
	return value;
}

static int stored_brightness(const struct player *player, int panel)
{
	const struct chart *chart = player->content.chart;
	int level = chart ? value_for(player, &chart->brightness, panel) : NONE;

	if (level == NONE && is_kit_panel(player, panel) && setup_block(player))
		return block_setup_brightness(setup_block(player));
	return level;
}

/* Without a stored one, the configured one if @or_configured, and else none. */
static void apply_brightness(struct player *player, int index, bool or_configured)
{
	struct panel *panel = player->service->panels[index];
	int level = stored_brightness(player, index);

	if (level == NONE && or_configured)
		level = panel->settings.brightness;
	if (level != NONE && level != panel->look.brightness)
		panel_set_brightness(panel, level);
}

static bool enter_deck_start(struct player *player, int panel, uint64_t now_us)
{
	const struct chart *chart = player->content.chart;
	int state = chart ? value_for(player, &chart->starts, panel) : NONE;

	if (state != NONE)
		engine_enter_named(player->engine, panel, state, now_us);
	return state != NONE;
}

static bool enter_kit_start(struct player *player, int panel, uint64_t now_us)
{
	const struct block *setup = setup_block(player);
	unsigned address = KIT_FIRST_ADDRESS;

	if (!is_kit_panel(player, panel))
		return false;
	if (panel == player->service->settings->kit.switch2)
		address = setup ? block_get(setup, BLOCK_SETUP_SWITCH2) : KIT_SWITCH2_ADDRESS;
	if (engine_enter_block(player->engine, panel, address, now_us))
		return true;
	if (!loader_may_exist(player, screen_picture_at(player, panel, address)))
		return false;
	engine_enter_picture(player->engine, panel, address, now_us);
	return true;
}

static bool enter_start(struct player *player, int panel, uint64_t now_us)
{
	return enter_deck_start(player, panel, now_us) || enter_kit_start(player, panel, now_us);
}

static void blank(struct player *player, int index)
{
	struct panel *panel = player->service->panels[index];

	content_yield(panel);
	panel_set_state(panel, "");
	content_show_stored(panel, NULL, 0);
	screen_forget(player, index);
	player->screens[index].vacant = true;
}

static void warn_of_unknown_panels(const struct player *player)
{
	const struct chart *chart = player->content.chart;

	for (size_t i = 0; chart && i < chart->panel_count; i++)
		if (engine_chart_panel(player->engine, (int)i) == NO_PANEL)
			log_warning("the deck names the panel \"%s\", which is not configured; "
				    "passing over it",
				    chart->panels[i]);
}

/* Fills in which panels are new. */
static void line_up_screens(struct player *player, bool is_new[WIRING_PANELS_MAX])
{
	struct screen screens[WIRING_PANELS_MAX] = { 0 };
	struct engine_panel panels[WIRING_PANELS_MAX];
	struct service *service = player->service;

	for (size_t i = 0; i < service->panel_count; i++) {
		const struct panel *panel = service->panels[i];

		panels[i] = (struct engine_panel){ panel->name, panel->part->blocks, panel->id };
		screens[i] = (struct screen){ panel->id, kind_of(&panel->geometry),
					      kind_of(&panel->part->geometry), .vacant = true };
		is_new[i] = true;
		for (size_t old = 0; old < player->screen_count; old++) {
			if (player->screens[old].panel_id == panel->id) {
				screens[i] = player->screens[old];
				is_new[i] = false;
			}
		}
	}
	memcpy(player->screens, screens, sizeof(screens));
	player->screen_count = service->panel_count;
	engine_set_panels(player->engine, &(struct engine_setup){ panels, service->panel_count,
								  service->settings->kit.switch1,
								  service->settings->kit.switch2,
								  player->content.blocks });
}

void player_adopt_panels(struct player *player)
{
	bool is_new[WIRING_PANELS_MAX] = { 0 };
	uint64_t now_us = clock_now_us();

	line_up_screens(player, is_new);
	warn_of_unknown_panels(player);
	for (int i = 0; i < (int)player->screen_count; i++) {
		struct picture_id id;

		if (!is_new[i])
			continue;
		apply_brightness(player, i, false);
		if (!enter_start(player, i, now_us) || !screen_wanted(player, i, &id))
			continue;
		loader_read_now(player, id);
		/* Not the test card, even while a damaged picture is tried again. */
		screen_show(player, i, id, cache_find(&player->cache, id), false);
	}
	player_flush(player, true);
}

void player_reboot(struct player *player)
{
	uint64_t now_us;

	engine_leave_all(player->engine);
	player_set_paused(player, false);
	now_us = clock_now_us();
	for (int i = 0; i < (int)player->screen_count; i++) {
		if (enter_start(player, i, now_us))
			screen_take(player, i);
		else if (is_kit_panel(player, i) || *player->service->panels[i]->state)
			blank(player, i);
		apply_brightness(player, i, is_kit_panel(player, i));
	}
	player_flush(player, true);
}

static void start_deck(struct player *player, const bool had_brightness[WIRING_PANELS_MAX],
		       bool erased)
{
	uint64_t now_us = clock_now_us();

	engine_set_chart(player->engine, player->content.chart);
	if (erased)
		engine_leave_all(player->engine);
	warn_of_unknown_panels(player);
	for (int i = 0; i < (int)player->screen_count; i++) {
		bool orphaned = *player->service->panels[i]->state &&
				engine_position(player->engine, i).type == ENGINE_NOTHING;

		if (enter_deck_start(player, i, now_us) ||
		    ((erased || orphaned) && enter_kit_start(player, i, now_us)))
			screen_take(player, i);
		else if (orphaned)
			blank(player, i);
		apply_brightness(player, i, had_brightness[i]);
	}
}

/* So that importing a kit's files shows something. */
static void start_vacant(struct player *player)
{
	uint64_t now_us = clock_now_us();

	for (int i = 0; i < (int)player->screen_count; i++) {
		if (player->screens[i].vacant &&
		    engine_position(player->engine, i).type == ENGINE_NOTHING &&
		    enter_kit_start(player, i, now_us)) {
			screen_take(player, i);
			apply_brightness(player, i, false);
		}
	}
}

/* A picture that is written while it is displayed changes on the panel too. */
static void redraw_written(struct player *player, unsigned written, const struct picture_id *only)
{
	for (int i = 0; i < (int)player->screen_count; i++) {
		struct screen *screen = &player->screens[i];
		struct picture_id id;

		screen->stale = true;
		if (screen->promised && (!only || picture_id_equal(screen->promise, *only))) {
			screen->promised = false;
			screen->behind = screen->asked = true;
			screen->announce |= screen->promise_announces;
		}
		if (written & STORE_PICTURES && screen_wanted(player, i, &id) && !id.in_deck &&
		    (!only || (id.number == only->number &&
			       (only->kind == screen->kind || only->kind == screen->upright_kind))))
			screen->behind = screen->asked = true;
	}
}

void player_take_changes(struct player *player, struct store_content *changes,
			 const struct picture_id *only, const struct transaction *transaction)
{
	bool had_brightness[WIRING_PANELS_MAX] = { 0 };
	unsigned written = changes->parts;

	player_catch_up(player);
	for (int i = 0; i < (int)player->screen_count; i++)
		had_brightness[i] = stored_brightness(player, i) != NONE;
	/* Any commit moves the pictures to another folder, under the feet of a running batch. */
	if (written & STORE_PICTURES || changes->fd != player->content.fd) {
		player->generation++;
		redraw_written(player, written, only);
	}
	store_content_swap(&player->content, changes);
	findings_forget(&player->findings, written, only);

	if (only)
		cache_drop(&player->cache, *only);
	else if (written & STORE_PICTURES)
		cache_drop_all(&player->cache, false);
	if (written & STORE_DECK) {
		cache_drop_all(&player->cache, true);
		player->prefetch_count = 0;
		start_deck(player, had_brightness, transaction && transaction_erases(transaction));
	}
	if (transaction && written & (STORE_PICTURES | STORE_BLOCKS))
		start_vacant(player);
	player_flush(player, true);
}
