/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>

#include "gestures.h"

#define MS US_PER_MS

enum {
	KEY,
	TALLY,
	ROCKER
};

static struct block_table blocks[BLOCK_SET_COUNT];
static struct engine *engine;
static struct chart *chart;
static struct values *values;

/* Starts KEY in the first state, at time 0. */
static void run(const char *text)
{
	static const struct engine_panel panels[] = { { "key", BLOCKS_COLOR },
						      { "tally", BLOCKS_COLOR },
						      { "rocker", BLOCKS_ROCKER } };
	AUTO_FREE char *copy = strdup(text);
	struct error error;

	cr_assert_eq(chart_parse(copy, &chart, &error), 0, "%s", error.message);
	values = values_new();
	engine =
		engine_new(&(struct engine_setup){ panels, 3, NO_PANEL, NO_PANEL, blocks, values });
	engine_set_chart(engine, chart, 0);
	engine_enter_named(engine, KEY, 0, 0);
}

static void finish(void)
{
	engine_free(engine);
	values_free(values);
	chart_free(chart);
	block_table_clear(&blocks[BLOCKS_COLOR]);
}

TestSuite(engine, .fini = finish);

static const char *state_of(int panel)
{
	struct engine_position position = engine_position(engine, panel);

	return position.type == ENGINE_NAMED ? chart->states[position.state].name : "";
}

static unsigned picture_at(uint64_t now_us)
{
	engine_advance(engine, now_us);
	return engine_position(engine, KEY).picture;
}

#define UNEVEN "frame a 1 30ms\nframe a 2 70ms\nframe a 3 11ms\n"
#define FOUR_STILLS                                    \
	"state a 0\nstate b 0\nstate c 0\nstate d 0\n" \
	"frame b 2 0s\nframe c 3 0s\nframe d 4 0s\n"
#define PRESS_AND_HOLD FOUR_STILLS "move a press b\nmove a hold c\nmove d press d panel=tally\n"

Test(engine, ten_minutes_of_a_loop_end_on_the_right_frame_however_late_each_wake_is)
{
	unsigned seed = 1;

	run("state a 0\n" UNEVEN);
	while (engine_deadline_us(engine) < 10 * US_PER_MINUTE - 300 * MS) {
		uint64_t now_us = engine_deadline_us(engine) + rand_r(&seed) % (250 * MS);
		uint64_t phase_us = now_us % (111 * MS);

		cr_assert_eq(picture_at(now_us),
			     1 + (phase_us >= 30 * MS) + (phase_us >= 100 * MS));
	}
	/* 600000 ms are 5405 loops and 45 ms. */
	cr_assert_eq(picture_at(10 * US_PER_MINUTE), 2);
	cr_assert_eq(engine_deadline_us(engine), 10 * US_PER_MINUTE + 55 * MS);
}

Test(engine, a_cycle_of_states_does_not_drift)
{
	run("state a 0\nstate b 0\n" UNEVEN "frame b 4 9ms\nmove a end b\nmove b end a\n");
	while (engine_deadline_us(engine) < 10 * US_PER_MINUTE - 7 * MS)
		engine_advance(engine, engine_deadline_us(engine) + 7 * MS);
	cr_assert_eq(picture_at(10 * US_PER_MINUTE - 1), 4);
	cr_assert_eq(picture_at(10 * US_PER_MINUTE), 1);
}

Test(engine, a_year_of_a_plain_loop_is_skipped_exactly)
{
	run("state a 0\n" UNEVEN);
	cr_assert_eq(picture_at(111 * MS * 300000000 + 100 * MS), 3);
}

Test(engine, the_fastest_cycle_gives_up_a_year_of_arrears_and_runs_on)
{
	uint64_t now_us = 365 * US_PER_DAY;
	unsigned before;

	run("state a 0\nstate b 0\nframe a 1 1ms\nframe b 2 1ms\nmove a end b\nmove b end a\n");
	before = picture_at(now_us);
	cr_assert_eq(engine_deadline_us(engine), now_us + MS);
	cr_assert_eq(picture_at(now_us + MS), 3 - before);
}

Test(engine, a_cycle_of_stills_sets_no_timer)
{
	run(FOUR_STILLS "frame a 1 0s\nmove a end b\nmove b end a\n");
	cr_assert_eq(engine_deadline_us(engine), NEVER);
}

Test(engine, counted_loops_fire_the_end_once_and_rest_on_the_last_frame)
{
	run("state a 2\nstate b 0\n" UNEVEN "frame b 4 0s\nmove a end b panel=tally\n");
	cr_assert_eq(picture_at(111 * MS), 1);
	cr_assert_str_eq(state_of(TALLY), "");
	cr_assert_eq(picture_at(US_PER_HOUR), 3);
	cr_assert_str_eq(state_of(TALLY), "b");
	cr_assert_eq(engine_deadline_us(engine), NEVER);
}

Test(engine, a_press_moves_every_panel_that_exists_at_once)
{
	run(FOUR_STILLS "frame a 1 0s\nmove a press b\nmove a press b panel=gone\n"
			"move a press c panel=tally\nmove a press d panel=rocker\n");
	gesture(engine, GESTURE_PRESS, KEY, "main", 0);
	cr_assert_str_eq(state_of(KEY), "b");
	cr_assert_str_eq(state_of(TALLY), "c");
	cr_assert_str_eq(state_of(ROCKER), "d");
}

Test(engine, with_a_hold_action_a_press_acts_on_its_short_release)
{
	run(PRESS_AND_HOLD "frame a 1 0s\n");
	gesture(engine, GESTURE_PRESS, KEY, "main", 0);
	cr_assert_str_eq(state_of(KEY), "a");
	gesture(engine, GESTURE_RELEASE, KEY, "main", MS);
	cr_assert_str_eq(state_of(KEY), "b");
}

Test(engine, a_long_hold_does_not_also_run_the_short_action)
{
	run(PRESS_AND_HOLD "frame a 1 0s\n");
	gesture(engine, GESTURE_PRESS, KEY, "main", 0);
	gesture(engine, GESTURE_HOLD, KEY, "main", 500 * MS);
	gesture(engine, GESTURE_RELEASE, KEY, "main", 900 * MS);
	cr_assert_str_eq(state_of(KEY), "c");
}

Test(engine, a_gesture_belongs_to_the_state_that_took_its_press)
{
	run(PRESS_AND_HOLD "frame a 1 10ms\nmove a end d\n");
	gesture(engine, GESTURE_PRESS, KEY, "main", 0);
	cr_assert_eq(picture_at(20 * MS), 4);
	gesture(engine, GESTURE_RELEASE, KEY, "main", 20 * MS);
	cr_assert_str_eq(state_of(KEY), "b");
	cr_assert_str_eq(state_of(TALLY), "");
}

Test(engine, the_state_that_a_press_opens_gets_neither_its_hold_nor_its_release)
{
	run(PRESS_AND_HOLD "frame a 1 0s\nmove b press a\n");
	engine_enter_named(engine, KEY, 1, 0);
	gesture(engine, GESTURE_PRESS, KEY, "main", 0);
	gesture(engine, GESTURE_HOLD, KEY, "main", 500 * MS);
	gesture(engine, GESTURE_RELEASE, KEY, "main", 900 * MS);
	cr_assert_str_eq(state_of(KEY), "a");
}

Test(engine, a_new_chart_ends_states_and_gestures)
{
	run(PRESS_AND_HOLD "frame a 1 0s\n");
	gesture(engine, GESTURE_PRESS, KEY, "main", 0);
	engine_set_chart(engine, NULL, 0);
	gesture(engine, GESTURE_RELEASE, KEY, "main", MS);
	cr_assert_eq(engine_position(engine, KEY).type, ENGINE_NOTHING);
}

Test(engine, each_switch_of_a_rocker_has_its_trigger_and_the_middle_serves_as_a_press)
{
	static const char *const expected[][2] = {
		{ "top", "b" }, { "middle", "c" }, { "bottom", "d" }, { "unknown", "a" }
	};

	run(FOUR_STILLS "frame a 1 0s\nmove a top b\nmove a press c\nmove a bottom d\n");
	for (size_t i = 0; i < ARRAY_SIZE(expected); i++) {
		engine_enter_named(engine, ROCKER, 0, 0);
		gesture(engine, GESTURE_PRESS, ROCKER, expected[i][0], 0);
		gesture(engine, GESTURE_RELEASE, ROCKER, expected[i][0], 0);
		cr_assert_str_eq(state_of(ROCKER), expected[i][1]);
	}
}

Test(engine, an_unseen_state_keeps_time_and_asks_only_for_its_end)
{
	run("state a 0\nstate b 0\n" UNEVEN "frame b 4 10ms\nframe b 5 10ms\nmove a end b\n");
	engine_set_unseen(engine, KEY, true);
	cr_assert_eq(engine_deadline_us(engine), 111 * MS);
	cr_assert_eq(picture_at(111 * MS), 4);
	cr_assert_eq(engine_deadline_us(engine), NEVER);
	engine_set_unseen(engine, KEY, false);
	cr_assert_eq(picture_at(1126 * MS), 5);
	cr_assert_eq(engine_deadline_us(engine), 1131 * MS);
}

Test(engine, a_state_that_was_set_aside_and_paused_goes_on_where_it_was)
{
	run("state a 0\n" UNEVEN);
	cr_assert_eq(picture_at(40 * MS), 2);
	engine_set_aside(engine, KEY, true, 40 * MS);
	engine_set_paused(engine, true, 100 * MS);
	cr_assert(picture_at(200 * MS) == 2 && engine_position(engine, KEY).aside);
	engine_set_aside(engine, KEY, false, 200 * MS);
	cr_assert_eq(picture_at(1040 * MS), 2);
	engine_set_paused(engine, false, 1040 * MS);
	cr_assert_eq(engine_deadline_us(engine), 1100 * MS);
}

Test(engine, without_a_kit_a_block_moves_the_panel_that_runs_it)
{
	run("state a 0\nframe a 1 0s\n");
	block_table_put(&blocks[BLOCKS_COLOR], &(struct block){ { 0, 1, [7] = 2, [9] = 1 } });
	block_table_put(&blocks[BLOCKS_COLOR], &(struct block){ { 0, 2 } });
	cr_assert(engine_enter_block(engine, TALLY, 1, 0));
	gesture(engine, GESTURE_PRESS, TALLY, "main", 0);
	cr_assert_eq(engine_position(engine, TALLY).picture, 2);
	cr_assert_str_eq(state_of(KEY), "a");
	cr_assert_not(engine_enter_block(engine, ROCKER, 1, 0));
}
