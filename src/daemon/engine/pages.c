/* SPDX-License-Identifier: MIT */
/* Pages, and the states that they remember. */
#include "engine/private.h"

void engine_forget_pages(struct engine *engine)
{
	size_t count = engine->chart ? engine->chart->page_count * engine->chart->panel_count : 0;

	engine->page = 0;
	engine->page_trail.depth = 0;
	for (size_t i = 0; i < engine->panel_count; i++) {
		engine->panels[i].memory = NULL;
		engine->panels[i].trail.depth = 0;
	}
	free(engine->memories);
	/* If this fails, each page always starts afresh. */
	engine->memories = count > 0 ? calloc(count, sizeof(engine->memories[0])) : NULL;
}

int engine_page(const struct engine *engine)
{
	return engine->chart && engine->chart->page_count > 0 ? engine->page : NO_PAGE;
}

panel_set engine_page_panels(const struct engine *engine, int page)
{
	const struct chart_pairs *states = &engine->chart->pages[page].states;
	panel_set panels = 0;

	for (size_t i = 0; i < states->count; i++)
		if (engine->chart_panels[states->items[i].panel] != NO_PANEL)
			panels |= (panel_set)1 << engine->chart_panels[states->items[i].panel];
	return panels;
}

/* NULL if the page does not name the panel. */
static const struct chart_pair *place_on(const struct engine *engine, int page, int panel)
{
	const struct chart_pairs *states =
		engine_page(engine) == NO_PAGE ? NULL : &engine->chart->pages[page].states;

	for (size_t i = 0; states && i < states->count; i++)
		if (engine->chart_panels[states->items[i].panel] == panel)
			return &states->items[i];
	return NULL;
}

static struct memory *memory_of(const struct engine *engine, int page,
				const struct chart_pair *place)
{
	return place && engine->memories
		       ? &engine->memories[page * engine->chart->panel_count + place->panel]
		       : NULL;
}

bool engine_is_on_page(const struct engine *engine, int panel)
{
	return place_on(engine, engine->page, panel) != NULL;
}

bool engine_join_page(struct engine *engine, int panel, uint64_t now_us)
{
	const struct chart_pair *place = place_on(engine, engine->page, panel);
	struct panel_slot *slot = &engine->panels[panel];
	struct memory known = { 0 };

	if (!place)
		return false;
	if (slot->memory && named_state(slot) != NO_STATE)
		*slot->memory = (struct memory){ .has_state = true,
						 .state = (uint16_t)named_state(slot),
						 .trail = slot->trail };
	slot->memory = memory_of(engine, engine->page, place);
	if (slot->memory)
		known = *slot->memory;
	slot->trail = known.trail;
	engine_place(engine, panel, known.has_state ? known.state : place->value, now_us);
	return true;
}

bool engine_has_left_page(const struct engine *engine, const struct origin *origin, int own,
			  int panel, struct memory **ret)
{
	*ret = panel == own
		       ? origin->memory
		       : memory_of(engine, origin->page, place_on(engine, origin->page, panel));
	return *ret != engine->panels[panel].memory && (*ret || panel == own);
}

void engine_turn_page(struct engine *engine, int page, uint64_t now_us)
{
	note_trace(engine, NO_PANEL, "[page %s] is shown", engine->chart->pages[page].name);
	engine->page = page;
	for (int panel = 0; panel < (int)engine->panel_count; panel++)
		engine_join_page(engine, panel, now_us);
}

void engine_show_page(struct engine *engine, int page, uint64_t now_us)
{
	if (page != engine->page)
		trail_push(&engine->page_trail, engine->page);
	engine_turn_page(engine, page, now_us);
}
