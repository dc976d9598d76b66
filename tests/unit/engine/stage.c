/* SPDX-License-Identifier: MIT */
#include "stage.h"

#include <criterion/criterion.h>

struct stage stage;

void stage_start(void)
{
	static const struct engine_panel panels[STAGE_PANELS] = { { .name = "p0" },
								  { .name = "p1" },
								  { .name = "p2" } };
	static const struct block_table blocks[BLOCK_SET_COUNT];

	stage.values = values_new();
	stage.engine = engine_new(&(struct engine_setup){ .panels = panels,
							  .panel_count = STAGE_PANELS,
							  .switch1 = NO_PANEL,
							  .switch2 = NO_PANEL,
							  .blocks = blocks,
							  .values = stage.values });
}

void stage_stop(void)
{
	engine_free(TAKE(stage.engine));
	values_free(TAKE(stage.values));
	chart_free(TAKE(stage.chart));
}

void stage_load(const char *text)
{
	struct chart *old = TAKE(stage.chart);
	AUTO_FREE char *copy = strdup(text);
	struct error error;

	cr_assert_eq(chart_parse(copy, &stage.chart, &error), 0, "%s in\n%s", error.message, text);
	engine_set_chart(stage.engine, stage.chart, stage.now_us);
	values_declare(stage.values, stage.chart, stage.now_us);
	values_forget_changes(stage.values);
	chart_free(old);
	for (int panel = 0; panel < STAGE_PANELS; panel++)
		engine_enter_named(stage.engine, panel, 0, stage.now_us);
	if (stage.chart->page_count > 0)
		engine_show_page(stage.engine, 0, stage.now_us);
	stage_settle();
}

void stage_serve(const char *cues, const void *runner)
{
	AUTO(cues_unref) struct cues *made = NULL;
	struct error error;

	cr_assert_eq(cues_new(cues, runner, &made, &error), 0, "%s", error.message);
	engine_set_cues(stage.engine, made, stage.now_us);
}

void stage_settle(void)
{
	panel_set moved = 0;

	engine_settle(stage.engine, stage.now_us, &moved);
}

void stage_wait(uint64_t time_us)
{
	stage.now_us += time_us;
	engine_advance(stage.engine, stage.now_us);
	stage_settle();
}

void stage_gesture(enum gesture kind, int panel, const char *name)
{
	gesture(stage.engine, kind, panel, name, stage.now_us);
	stage_settle();
}

void stage_set(const char *name, const char *text)
{
	struct value_order order = { .name = name, .text = text, .duration_us = NEVER };

	cr_assert_eq(values_set(stage.values, &order, stage.now_us, NULL), 0);
	stage_settle();
}

const char *stage_state(int panel)
{
	struct engine_position position = engine_position(stage.engine, panel);

	return position.type == ENGINE_NAMED ? stage.chart->states[position.state].name : "";
}

const char *stage_value(const char *name)
{
	const struct value *value = values_find(stage.values, name);

	return value && value->text ? value->text : "";
}
