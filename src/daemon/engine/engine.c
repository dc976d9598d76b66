/* SPDX-License-Identifier: MIT */
#include "engine/engine.h"

#include <stdio.h>

#include "engine/private.h"

struct engine *engine_new(const struct engine_setup *setup)
{
	struct engine *engine = calloc(1, sizeof(*engine));

	if (engine)
		engine_set_panels(engine, setup);
	return engine;
}

void engine_free(struct engine *engine)
{
	if (engine)
		free(engine->memories);
	free(engine);
}

static void find_chart_panels(struct engine *engine)
{
	const struct chart *chart = engine->chart;

	for (size_t index = 0; chart && index < chart->panel_count; index++) {
		engine->chart_panels[index] = NO_PANEL;
		for (int i = 0; i < (int)engine->panel_count; i++)
			if (strcasecmp(engine->panels[i].name, chart->panels[index]) == 0)
				engine->chart_panels[index] = i;
	}
}

void engine_set_panels(struct engine *engine, const struct engine_setup *setup)
{
	struct panel_slot slots[PANELS_MAX] = { 0 };
	size_t rank = 0;

	engine->blocks = setup->blocks;
	engine->switch1 = setup->switch1;
	engine->switch2 = setup->switch2 == setup->switch1 ? NO_PANEL : setup->switch2;
	if (engine->switch1 != NO_PANEL)
		engine->order[rank++] = engine->switch1;
	if (engine->switch2 != NO_PANEL)
		engine->order[rank++] = engine->switch2;

	for (int i = 0; i < (int)setup->panel_count; i++) {
		const struct engine_panel *panel = &setup->panels[i];

		for (size_t old = 0; panel->id != 0 && old < engine->panel_count; old++)
			if (engine->panels[old].id == panel->id)
				slots[i] = engine->panels[old];
		slots[i].id = panel->id;
		slots[i].block_set = panel->blocks;
		snprintf(slots[i].name, CHART_NAME_SIZE, "%s", panel->name);
		if (i != engine->switch1 && i != engine->switch2)
			engine->order[rank++] = i;
	}
	memcpy(engine->panels, slots, sizeof(slots));
	engine->panel_count = setup->panel_count;
	find_chart_panels(engine);
}

static void cancel_gestures(struct engine *engine)
{
	for (size_t i = 0; i < engine->panel_count; i++)
		engine->panels[i].press.state = NULL;
}

void engine_set_chart(struct engine *engine, const struct chart *chart)
{
	cancel_gestures(engine);
	for (int i = 0; i < (int)engine->panel_count; i++)
		if (engine->panels[i].playback.type == ENGINE_NAMED)
			engine_leave(engine, i);
	engine->chart = chart;
	find_chart_panels(engine);
	engine_forget_pages(engine);
}

int engine_chart_panel(const struct engine *engine, int index)
{
	return engine->chart_panels[index];
}

static void enter(struct engine *engine, int panel, struct playback playback, uint64_t now_us)
{
	struct panel_slot *slot = &engine->panels[panel];

	slot->playback = playback;
	slot->playback.start_us = slot->stopped_us = now_us;
	slot->aside = false;
	slot->unsettled = true;
	slot->changes |= ENGINE_ENTERED | ENGINE_DRAW;
}

void engine_enter_named(struct engine *engine, int panel, unsigned state, uint64_t now_us)
{
	enter(engine, panel,
	      (struct playback){ ENGINE_NAMED, state, &engine->chart->states[state] }, now_us);
}

bool engine_enter_block(struct engine *engine, int panel, unsigned address, uint64_t now_us)
{
	int set = engine->panels[panel].block_set;
	const struct block *block =
		set >= 0 && address > 0 ? block_table_find(&engine->blocks[set], address) : NULL;

	if (block)
		enter(engine, panel, (struct playback){ ENGINE_BLOCK, address, .block = *block },
		      now_us);
	return block != NULL;
}

void engine_enter_picture(struct engine *engine, int panel, unsigned address, uint64_t now_us)
{
	enter(engine, panel, (struct playback){ ENGINE_PICTURE, address }, now_us);
}

void engine_leave(struct engine *engine, int panel)
{
	struct panel_slot *slot = &engine->panels[panel];

	slot->playback = (struct playback){ 0 };
	slot->aside = false;
	slot->changes = 0;
}

void engine_leave_all(struct engine *engine)
{
	cancel_gestures(engine);
	for (int i = 0; i < (int)engine->panel_count; i++)
		engine_leave(engine, i);
	engine_forget_pages(engine);
}

/* Keeps the time for which a panel stood still out of its deadlines. */
static void note_stop(struct panel_slot *slot, bool was_stopped, bool stopped, uint64_t now_us)
{
	if (stopped && !was_stopped)
		slot->stopped_us = now_us;
	else if (was_stopped && !stopped)
		slot->playback.start_us += now_us - slot->stopped_us;
}

bool engine_set_aside(struct engine *engine, int panel, bool aside, uint64_t now_us)
{
	struct panel_slot *slot = &engine->panels[panel];

	if (slot->playback.type == ENGINE_NOTHING || slot->aside == aside)
		return false;
	note_stop(slot, is_stopped(engine, slot), engine->paused || aside, now_us);
	slot->aside = aside;
	return true;
}

void engine_set_unseen(struct engine *engine, int panel, bool unseen)
{
	engine->panels[panel].unseen = unseen;
}

void engine_set_paused(struct engine *engine, bool paused, uint64_t now_us)
{
	for (size_t i = 0; i < engine->panel_count; i++) {
		struct panel_slot *slot = &engine->panels[i];

		note_stop(slot, is_stopped(engine, slot), paused || slot->aside, now_us);
	}
	engine->paused = paused;
	if (paused)
		cancel_gestures(engine);
}

bool engine_is_paused(const struct engine *engine)
{
	return engine->paused;
}

struct engine_position engine_position(const struct engine *engine, int panel)
{
	const struct playback *playback = &engine->panels[panel].playback;
	struct engine_position position = { playback->type, playback->state,
					    .aside = engine->panels[panel].aside };

	if (playback->type == ENGINE_NOTHING)
		return (struct engine_position){ ENGINE_NOTHING };
	position.picture = playback_picture(playback, playback->frame);
	if (playback_deadline_us(playback) != NEVER)
		position.next_picture = playback_picture(
			playback, (playback->frame + 1) % playback_frame_count(playback));
	return position;
}

unsigned engine_take_changes(struct engine *engine, int panel)
{
	unsigned changes = engine->panels[panel].changes;

	engine->panels[panel].changes = 0;
	return changes;
}

unsigned engine_ended_state(const struct engine *engine, int panel)
{
	return engine->panels[panel].ended_state;
}

int engine_panel_in_order(const struct engine *engine, size_t rank)
{
	return engine->order[rank];
}
