/* SPDX-License-Identifier: MIT */
/* Pages, and the states that they remember. */
#include "engine/private.h"

void engine_forget_pages(struct engine *engine)
{
	size_t count = engine->chart ? engine->chart->page_count * engine->chart->panel_count : 0;

	engine->page = 0;
	for (size_t i = 0; i < engine->panel_count; i++)
		engine->panels[i].memory = NULL;
	free(engine->memories);
	/* If this fails, each page always starts afresh. */
	engine->memories = count > 0 ? malloc(count * sizeof(int)) : NULL;
	for (size_t i = 0; engine->memories && i < count; i++)
		engine->memories[i] = -1;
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

static int *memory_of(const struct engine *engine, int page, const struct chart_pair *place)
{
	return place && engine->memories
		       ? &engine->memories[page * engine->chart->panel_count + place->panel]
		       : NULL;
}

bool engine_join_page(struct engine *engine, int panel, uint64_t now_us)
{
	const struct chart_pair *place = place_on(engine, engine->page, panel);
	struct panel_slot *slot = &engine->panels[panel];

	if (!place)
		return false;
	if (slot->memory && slot->playback.type == ENGINE_NAMED)
		*slot->memory = (int)slot->playback.state;
	slot->memory = memory_of(engine, engine->page, place);
	engine_enter_named(engine, panel,
			   slot->memory && *slot->memory >= 0 ? *slot->memory : place->value,
			   now_us);
	return true;
}

bool engine_move_on_page_left(struct engine *engine, const struct waiting_press *press, int own,
			      int panel, unsigned state)
{
	int *memory =
		panel == own ? press->memory
			     : memory_of(engine, press->page, place_on(engine, press->page, panel));

	if (memory == engine->panels[panel].memory || (!memory && panel != own))
		return false;
	if (memory)
		*memory = (int)state;
	return true;
}

void engine_show_page(struct engine *engine, int page, uint64_t now_us)
{
	engine->page = page;
	for (int panel = 0; panel < (int)engine->panel_count; panel++)
		engine_join_page(engine, panel, now_us);
}
