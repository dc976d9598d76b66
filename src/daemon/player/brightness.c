/* SPDX-License-Identifier: MIT */
/* The brightness that the store gives a panel. */
#include <math.h>

#include "player/private.h"

/* The entry that names the panel, else the one for all panels, else NULL. */
static const struct chart_brightness *entry_for(const struct player *player, int panel)
{
	const struct chart_brightness *found = NULL;

	for (size_t i = 0; player->chart && i < player->chart->brightness_count; i++) {
		const struct chart_brightness *entry = &player->chart->brightness[i];

		if (entry->panel == CHART_ALL_PANELS)
			found = entry;
		else if (engine_chart_panel(player->engine, entry->panel) == panel)
			return entry;
	}
	return found;
}

static int live_level(const struct player *player, const struct template *template)
{
	struct value_reader reader = values_reader(player->values);
	AUTO_BUFFER struct buffer text = { 0 };
	double level;

	if (!template_expand(template, &reader, &text) ||
	    !reading_number(buffer_text(&text), &level))
		return NO_LEVEL;
	return (int)round(CLAMP(level, 0, BRIGHTNESS_MAX));
}

static int stored_level(const struct player *player, int panel)
{
	const struct chart_brightness *entry = entry_for(player, panel);

	if (entry)
		return entry->template ? live_level(player, entry->template) : entry->level;
	if (player_is_kit_panel(player, panel) && player_setup_block(player))
		return block_setup_brightness(player_setup_block(player));
	return NO_LEVEL;
}

void brightness_apply(struct player *player, int panel, bool or_configured)
{
	struct easel *easel = &player->easels[panel];
	int level = easel->stored_brightness = stored_level(player, panel);

	if (level == NO_LEVEL && or_configured)
		level = easel->panel.brightness;
	if (level != NO_LEVEL && screen_set_brightness(easel->panel.screen, level, NULL))
		player_report(player,
			      (struct player_news){ .kind = PLAYER_SCREEN, .panel = panel });
}

void brightness_take_chart(struct player *player)
{
	player->brightness_reads = (struct value_set){ 0 };
	for (size_t i = 0; player->chart && i < player->chart->brightness_count; i++)
		if (player->chart->brightness[i].template)
			template_add_reads(player->chart->brightness[i].template,
					   &player->brightness_reads);
}

/* Only at a change of the level, so that one which a client has set lasts until then. */
void brightness_follow_values(struct player *player)
{
	for (int i = 0; player->brightness_is_stale && i < player->easel_count; i++) {
		const struct chart_brightness *entry = entry_for(player, i);

		if (entry && entry->template &&
		    stored_level(player, i) != player->easels[i].stored_brightness)
			brightness_apply(player, i, true);
	}
	player->brightness_is_stale = false;
}
