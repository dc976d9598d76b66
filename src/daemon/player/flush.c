/* SPDX-License-Identifier: MIT */
/* Between the engine's decisions and the screens, both ways. */
#include "base/log.h"
#include "player/private.h"

static void prefetch(int panel, enum state_type type, unsigned picture, void *userdata)
{
	loader_prefetch(userdata, easel_picture(userdata, panel, type, picture));
}

static bool is_unseen(const struct player *player, int panel, uint64_t now_us)
{
	return !player->watched && !screen_shows_base(player->easels[panel].panel.screen, now_us);
}

static void pass_on(struct player *player, int panel, unsigned changes, enum urge urge,
		    uint64_t now_us)
{
	struct engine_position position = engine_position(player->engine, panel);
	struct easel *easel = &player->easels[panel];

	/* States that follow one another must not overtake a picture that is being decoded. */
	if (changes & ENGINE_ENTERED)
		screen_claim(easel->panel.screen, player,
			     easel->reported != ENGINE_NOTHING ? 0 : now_us, now_us);
	easel->unseen = position.type != ENGINE_NOTHING && is_unseen(player, panel, now_us);
	engine_set_unseen(player->engine, panel, easel->unseen);

	if (changes & ENGINE_DRAW) {
		easel_fall_behind(
			easel, changes & (ENGINE_ENTERED | ENGINE_RECAST) ? LAG_STATE : LAG_FRAME,
			urge);
		if (position.next_picture && !easel->unseen)
			prefetch(panel, position.type, position.next_picture, player);
	}
	if (changes & (ENGINE_ENTERED | ENGINE_RECAST)) {
		face_reset(player, panel);
		engine_foresee(player->engine, panel, prefetch, player);
	}
	if (changes & ENGINE_ENTERED)
		easel_report_state(player, panel);
}

/* Returns whether a condition moved any panel. That is use of it, though a value alone is not. */
static bool settle(struct player *player, uint64_t now_us)
{
	panel_set moved = 0;

	if (!engine_settle(player->engine, now_us, &moved) && !player->warned_of_cycle) {
		log_warning("the deck's moves go round in a circle, and were stopped after %d",
			    ENGINE_SETTLING_MAX);
		player->warned_of_cycle = true;
	}
	for (int i = 0; i < player->easel_count; i++)
		if (panel_set_has(moved, i) &&
		    screen_top_layer(player->easels[i].panel.screen) == 0)
			screen_use(player->easels[i].panel.screen, now_us);
	return moved != 0;
}

static void tell_value(const struct value *value, void *userdata)
{
	struct player *player = userdata;

	player->brightness_is_stale |=
		value->declared >= 0 && value_set_has(&player->brightness_reads, value->declared);
	player_report(player, (struct player_news){ .kind = PLAYER_VALUE, .value = value });
}

static void tell_note(const struct engine_note *note, void *userdata)
{
	struct value value = { .text = note->value_text, .declared = note->declared };

	memcpy(value.name, note->text, sizeof(value.name));
	if (note->kind == NOTE_VALUE)
		tell_value(&value, userdata);
	else
		player_report(userdata, (struct player_news){ .kind = PLAYER_NOTE, .note = note });
}

void player_pass_on_values(struct player *player)
{
	if (!engine_has_cued(player->engine))
		values_take_news(player->values, tell_value, player);
	saver_follow(player->saver);
}

void player_pass_on_notes(struct player *player)
{
	engine_take_notes(player->engine, tell_note, player);
	values_take_news(player->values, tell_value, player);
}

void player_set_timer(struct player *player)
{
	uint64_t engine_us = engine_deadline_us(player->engine);
	uint64_t values_us = values_deadline_us(player->values);

	timer_set(&player->timer, MAX(MIN(engine_us, values_us), player->rested_us));
}

void player_flush(struct player *player, enum urge urge)
{
	unsigned changes[PANELS_MAX] = { 0 };
	uint64_t now_us = clock_now_us();

	if (settle(player, now_us))
		urge = URGE_ASKED;
	player_pass_on_values(player);
	if (player->reported_page != engine_page(player->engine)) {
		player->reported_page = engine_page(player->engine);
		player_report(player, (struct player_news){ .kind = PLAYER_PAGE });
	}
	for (int rank = 0; rank < player->easel_count; rank++) {
		int panel = engine_panel_in_order(player->engine, rank);

		changes[rank] = engine_take_changes(player->engine, panel);
		if (changes[rank] & ENGINE_TIMER && !player->easels[panel].unseen)
			player_report(player,
				      (struct player_news){ .kind = PLAYER_TIMER, .panel = panel });
	}
	player_pass_on_notes(player);
	for (int rank = 0; rank < player->easel_count; rank++)
		pass_on(player, engine_panel_in_order(player->engine, rank), changes[rank], urge,
			now_us);
	brightness_follow_values(player);
	loader_run(player);
	faces_note_values(player);
	faces_run(player);
	player_set_timer(player);
}

uint64_t player_catch_up(struct player *player)
{
	uint64_t now_us = clock_now_us();

	values_advance(player->values, now_us);
	engine_advance(player->engine, now_us);
	player_flush(player, URGE_TIMER);
	return now_us;
}

bool player_bring_up_to_date(struct player *player, panel_set panels)
{
	bool any = false;

	player_catch_up(player);
	for (int i = 0; i < player->easel_count; i++) {
		struct easel *easel = &player->easels[i];

		if (!panel_set_has(panels, i) || !easel->unseen)
			continue;
		if (easel->lag != LAG_NONE)
			easel->urge = URGE_ASKED;
		any |= easel->lag != LAG_NONE || easel->loading;
	}
	loader_run(player);
	return any;
}

/* Returns whether anything changed. */
static bool follow_screen(struct player *player, int panel, uint64_t now_us)
{
	const struct easel *easel = &player->easels[panel];
	const struct screen *screen = easel->panel.screen;

	if (engine_position(player->engine, panel).type == ENGINE_NOTHING)
		return false;
	if (screen_lasting(screen, 0)->owner != player) {
		engine_leave(player->engine, panel);
		easel_report_state(player, panel);
		easel_forget(player, panel);
		return true;
	}
	if (engine_set_aside(player->engine, panel, screen_notice(screen, 0)->source, now_us)) {
		easel_report_state(player, panel);
		return true;
	}
	return easel->unseen != is_unseen(player, panel, now_us);
}

void player_follow(struct player *player)
{
	uint64_t now_us = clock_now_us();
	bool changed = false;

	/* All first: a state that is overdue must not take back a screen that it has just lost. */
	for (int i = 0; i < player->easel_count; i++)
		changed |= follow_screen(player, i, now_us);
	if (changed)
		player_catch_up(player);
}
