/* SPDX-License-Identifier: MIT */
#include <criterion/criterion.h>

#include "stage.h"

#define STATES                                                      \
	"state a 0\nstate b 0\nstate c 0\nstate d 0\nswitch left\n" \
	"frame a 1 0s\nframe b 1 0s\nframe c 1 0s\nframe d 1 0s\n"  \
	"value log 0s \"\"\ndeclare log default \">\"\n"
#define LOG(state, trigger, letter) \
	"set " state " " trigger " \"log = join(log, \\\"" letter "\\\")\"\n"

TestSuite(rules, .init = stage_start, .fini = stage_stop);

static void tap(int panel, const char *name)
{
	stage_gesture(GESTURE_PRESS, panel, name);
	stage_gesture(GESTURE_RELEASE, panel, name);
}

Test(rules, any_switch_has_every_gesture_and_the_state_that_took_the_press_gets_them)
{
	stage_load(STATES LOG("a", "left", "p") LOG("a", "left.hold", "h")
			   LOG("a", "left.repeat", "r") LOG("a", "left.release", "u")
				   LOG("a", "left.finally", "f") "move a left.hold b\n");
	tap(0, "main");
	tap(0, "left");
	cr_assert_str_eq(stage_value("log"), ">puf");
	stage_gesture(GESTURE_PRESS, 0, "left");
	stage_gesture(GESTURE_HOLD, 0, "left");
	cr_assert_str_eq(stage_state(0), "b");
	stage_gesture(GESTURE_REPEAT, 0, "left");
	stage_gesture(GESTURE_RELEASE, 0, "left");
	cr_assert_str_eq(stage_value("log"), ">pufhruf");
}

Test(rules, a_cancelled_press_has_a_finally_and_no_release)
{
	stage_load(STATES LOG("a", "release", "u") LOG("a", ".finally", "f"));
	stage_gesture(GESTURE_PRESS, 0, "main");
	stage_gesture(GESTURE_CANCEL, 0, "main");
	cr_assert_str_eq(stage_value("log"), ">f");
}

Test(rules, a_line_for_the_switch_itself_hides_the_general_one)
{
	stage_load(STATES "move a press b\nmove a middle c\n");
	tap(0, "middle");
	tap(1, "main");
	cr_assert_str_eq(stage_state(0), "c");
	cr_assert_str_eq(stage_state(1), "b");
}

Test(rules, leaving_comes_before_entering_and_a_move_to_the_same_state_is_neither)
{
	stage_load(STATES "move a press b\nmove b press b\n" LOG("a", ".leave", "l")
			   LOG("b", ".enter", "e") "move b .enter c panel=p1\n");
	tap(0, "main");
	cr_assert_str_eq(stage_state(1), "c");
	tap(0, "main");
	cr_assert_str_eq(stage_value("log"), ">lel");
}

Test(rules, a_timeout_counts_from_when_the_switches_came_to_rest)
{
	stage_load(STATES "timeout a 10s\nmove a .timeout b\n");
	stage_wait(9 * US_PER_SECOND);
	stage_gesture(GESTURE_PRESS, 0, "left");
	stage_wait(US_PER_MINUTE);
	cr_assert_str_eq(stage_state(0), "a");
	cr_assert_str_eq(stage_state(1), "b");
	stage_gesture(GESTURE_RELEASE, 0, "left");
	cr_assert_eq(engine_deadline_us(stage.engine), stage.now_us + 10 * US_PER_SECOND);
	stage_wait(10 * US_PER_SECOND);
	cr_assert_str_eq(stage_state(0), "b");
}

Test(rules, back_retraces_sixteen_steps_and_then_stays)
{
	static const char *const names[] = { "a", "b", "c" };

	stage_load(STATES "move a press b\nmove b press c\nmove c press a\n"
			  "move a left [back]\nmove b left [back]\nmove c left [back]\n");
	for (int step = 0; step < 20; step++)
		tap(0, "main");
	for (int step = 19; step >= 0; step--) {
		tap(0, "left");
		cr_assert_str_eq(stage_state(0), names[MAX(step, 20 - ENGINE_TRAIL_MAX) % 3]);
	}
}

Test(rules, back_from_where_a_page_put_the_panel_shows_the_page_before)
{
	stage_load(STATES "page one\nplace a panel=p0\npage two\nplace b panel=p0\n"
			  "move a press two\nmove b press [back]\n");
	tap(0, "main");
	cr_assert_eq(engine_page(stage.engine), 1);
	tap(0, "main");
	cr_assert_eq(engine_page(stage.engine), 0);
	cr_assert_str_eq(stage_state(0), "a");
}

Test(rules, a_circle_of_entries_is_stopped)
{
	panel_set moved = 0;

	stage_load(STATES "move b .enter c\nmove c .enter b\n");
	engine_enter_named(stage.engine, 0, 1, stage.now_us);
	cr_assert_not(engine_settle(stage.engine, stage.now_us, &moved));
	cr_assert(engine_settle(stage.engine, stage.now_us, &moved));
}

Test(rules, a_count_that_catches_up_stops_at_its_condition)
{
	stage_load("state a 0\nstate b 0\nframe a 1 100ms\nframe b 1 0s\nvalue n 0s \"\"\n"
		   "declare n default 100\nset a end \"n -= 1\"\nwhen a \"n == 0\"\nthen a b\n");
	engine_leave(stage.engine, 1);
	engine_leave(stage.engine, 2);
	stage_wait(US_PER_MINUTE);
	cr_assert_str_eq(stage_state(0), "b");
	cr_assert_str_eq(stage_value("n"), "0");
}

Test(rules, a_condition_waits_for_the_end_of_a_pause)
{
	stage_load(STATES "when a \"log == 5\"\nthen a d\n");
	engine_set_paused(stage.engine, true, stage.now_us);
	stage_set("log", "5");
	cr_assert_str_eq(stage_state(0), "a");
	engine_set_paused(stage.engine, false, stage.now_us);
	stage_settle();
	cr_assert_str_eq(stage_state(0), "d");
}
