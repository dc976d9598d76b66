/* SPDX-License-Identifier: MIT */
#include "engine/engine.h"

#include <stdio.h>

#include "engine/private.h"

struct engine *engine_new(const struct engine_setup *setup)
{
	struct engine *engine = calloc(1, sizeof(*engine));

	if (engine)
		engine_set_panels(engine, setup, 0);
	return engine;
}

void engine_free(struct engine *engine)
{
	if (!engine)
		return;
	for (int i = 0; i < (int)engine->panel_count; i++)
		touches_free(engine, i);
	cues_unref(engine->cues);
	free(engine->memories);
	for (size_t i = 0; i < engine->note_count; i++)
		free(engine->notes[i].value_text);
	free(engine->notes);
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

/* Takes the slot that a panel has had until now, or gives a new one. */
static struct panel_slot take_slot(struct engine *engine, uint64_t id)
{
	static const struct panel_slot fresh = { .announced = NO_STATE, .ended_state = NO_STATE };

	for (size_t old = 0; id != 0 && old < engine->panel_count; old++) {
		struct panel_slot slot = engine->panels[old];

		if (slot.id == id) {
			engine->panels[old] = fresh;
			return slot;
		}
	}
	return fresh;
}

void engine_set_panels(struct engine *engine, const struct engine_setup *setup, uint64_t now_us)
{
	struct panel_slot slots[PANELS_MAX];
	size_t rank = 0;

	engine->blocks = setup->blocks;
	engine->values = setup->values;
	engine->switch1 = setup->switch1;
	engine->switch2 = setup->switch2 == setup->switch1 ? NO_PANEL : setup->switch2;
	if (engine->switch1 != NO_PANEL)
		engine->order[rank++] = engine->switch1;
	if (engine->switch2 != NO_PANEL)
		engine->order[rank++] = engine->switch2;

	for (int i = 0; i < (int)setup->panel_count; i++) {
		const struct engine_panel *panel = &setup->panels[i];

		slots[i] = take_slot(engine, panel->id);
		slots[i].id = panel->id;
		slots[i].block_set = panel->blocks;
		snprintf(slots[i].name, CHART_NAME_SIZE, "%s", panel->name);
		if (i != engine->switch1 && i != engine->switch2)
			engine->order[rank++] = i;
	}
	for (int gone = 0; gone < (int)engine->panel_count; gone++) {
		engine_see_off(engine, gone, now_us);
		touches_free(engine, gone);
	}
	memcpy(engine->panels, slots, setup->panel_count * sizeof(slots[0]));
	engine->panel_count = setup->panel_count;
	find_chart_panels(engine);
}

void engine_set_chart(struct engine *engine, const struct chart *chart, uint64_t now_us)
{
	for (int i = 0; i < (int)engine->panel_count; i++) {
		touches_outlive(engine, i, now_us);
		engine_see_off(engine, i, now_us);
		if (engine->panels[i].playback.type == ENGINE_NAMED)
			engine_leave(engine, i);
	}
	if (engine->chart)
		engine_cue_changes(engine, values_take_ordered(engine->values), now_us);
	cues_unref(TAKE(engine->cues));
	engine->setup_due = (struct value_set){ 0 };
	engine->is_starting = true;
	engine->chart = chart;
	find_chart_panels(engine);
	engine_forget_pages(engine);
}

void engine_swap_chart(struct engine *engine, const struct chart *chart)
{
	for (size_t i = 0; i < engine->panel_count; i++)
		if (engine->panels[i].playback.named)
			engine->panels[i].playback.named =
				&chart->states[active_state(engine, &engine->panels[i])];
	engine->chart = chart;
}

/* Tells a new runner how things stand. */
static void greet(struct engine *engine, uint64_t now_us)
{
	struct value_set kept = { 0 };

	for (int i = 0; engine->chart && i < (int)engine->chart->value_count; i++) {
		const struct value *value = values_declared(engine->values, i);

		values_note_cue(engine->values, i, 0);
		if (engine->chart->values[i].is_kept && value && value->text)
			value_set_add(&kept, i);
	}
	engine_cue_changes(engine, kept, now_us);
	for (int i = 0; engine->chart && i < (int)engine->panel_count; i++)
		if (engine->panels[i].announced != NO_STATE)
			note_actions(engine, engine->cues, CUE_ACT, i,
				     engine->chart->states[engine->panels[i].announced].name,
				     STATE_TRIGGER(ON_ENTER));
}

void engine_set_cues(struct engine *engine, struct cues *cues, uint64_t now_us)
{
	bool is_new_runner = cues_runner(cues) != cues_runner(engine->cues);

	cues_ref(cues);
	cues_unref(engine->cues);
	engine->cues = cues;
	note_cue(engine, cues, CUE_START, 0, NO_PANEL, "", NULL);
	if (is_new_runner)
		greet(engine, now_us);
}

const void *engine_runner(const struct engine *engine)
{
	return cues_runner(engine->cues);
}

void engine_forget_runner(struct engine *engine, const void *runner)
{
	if (cues_runner(engine->cues) == runner)
		cues_unref(TAKE(engine->cues));
	for (int i = 0; i < (int)engine->panel_count; i++)
		touches_forget_runner(engine, i, runner);
}

int engine_chart_panel(const struct engine *engine, int index)
{
	return engine->chart_panels[index];
}

static void enter(struct engine *engine, int panel, struct playback playback, uint64_t now_us)
{
	struct panel_slot *slot = &engine->panels[panel];

	slot->playback = playback;
	slot->playback.start_us = slot->stopped_us = slot->rested_us = now_us;
	slot->aside = false;
	slot->unsettled = true;
	slot->changes |= ENGINE_ENTERED | ENGINE_DRAW;
}

void engine_place(struct engine *engine, int panel, unsigned state, uint64_t now_us)
{
	struct value_reader reader = values_reader(engine->values);
	const struct chart_state *named = chart_choose_case(&engine->chart->states[state], &reader);
	struct panel_slot *slot = &engine->panels[panel];

	if (slot->announced != NO_STATE &&
	    engine->chart->states[slot->announced].parent == (int)state)
		slot->announced = (int)(named - engine->chart->states);
	if (slot->playback.named != named)
		note_trace(engine, panel, "goes to [state %s]", named->name);
	enter(engine, panel,
	      (struct playback){ .type = ENGINE_NAMED, .state = state, .named = named }, now_us);
}

void engine_enter_named(struct engine *engine, int panel, unsigned state, uint64_t now_us)
{
	struct panel_slot *slot = &engine->panels[panel];

	if (named_state(slot) != NO_STATE && named_state(slot) != (int)state)
		trail_push(&slot->trail, named_state(slot));
	engine_place(engine, panel, state, now_us);
}

bool engine_enter_block(struct engine *engine, int panel, unsigned address, uint64_t now_us)
{
	int set = engine->panels[panel].block_set;
	const struct block *block =
		set >= 0 && address > 0 ? block_table_find(&engine->blocks[set], address) : NULL;

	if (block)
		enter(engine, panel,
		      (struct playback){ .type = ENGINE_BLOCK, .state = address, .block = *block },
		      now_us);
	return block != NULL;
}

void engine_enter_picture(struct engine *engine, int panel, unsigned address, uint64_t now_us)
{
	enter(engine, panel, (struct playback){ .type = ENGINE_PICTURE, .state = address }, now_us);
}

void engine_leave(struct engine *engine, int panel)
{
	struct panel_slot *slot = &engine->panels[panel];

	slot->playback = (struct playback){ 0 };
	slot->aside = false;
	slot->changes = 0;
}

void engine_leave_all(struct engine *engine, uint64_t now_us)
{
	engine->is_starting = true;
	for (int i = 0; i < (int)engine->panel_count; i++) {
		touches_outlive(engine, i, now_us);
		engine_see_off(engine, i, now_us);
		engine_leave(engine, i);
	}
	engine_forget_pages(engine);
}

/* Keeps the time for which a panel stood still out of its deadlines. */
static void note_stop(struct panel_slot *slot, bool was_stopped, bool stopped, uint64_t now_us)
{
	if (stopped && !was_stopped)
		slot->stopped_us = now_us;
	if (stopped || !was_stopped)
		return;
	slot->playback.start_us += now_us - slot->stopped_us;
	if (slot->rested_us != NEVER)
		slot->rested_us = MIN(slot->rested_us + (now_us - slot->stopped_us), now_us);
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
	for (int i = 0; paused && i < (int)engine->panel_count; i++)
		touches_interrupt(engine, i, now_us);
	engine_announce(engine, now_us);
	for (size_t i = 0; i < engine->panel_count; i++) {
		struct panel_slot *slot = &engine->panels[i];

		note_stop(slot, is_stopped(engine, slot), paused || slot->aside, now_us);
	}
	engine->paused = paused;
}

bool engine_is_paused(const struct engine *engine)
{
	return engine->paused;
}

struct engine_position engine_position(const struct engine *engine, int panel)
{
	const struct playback *playback = &engine->panels[panel].playback;
	struct engine_position position = { .type = playback->type,
					    .state = playback->state,
					    .aside = engine->panels[panel].aside,
					    .named = playback->named };

	if (playback->type == ENGINE_NOTHING)
		return (struct engine_position){ .type = ENGINE_NOTHING };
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

int engine_panel_in_order(const struct engine *engine, size_t rank)
{
	return engine->order[rank];
}
