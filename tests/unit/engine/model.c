/* SPDX-License-Identifier: MIT */
/* Random decks under random use. What each press must come to is worked out here, from outside. */
#include <criterion/criterion.h>
#include <stdio.h>

#include "stage.h"

#define STATE_COUNT 5
#define SWITCH_COUNT 2
#define SEEDS 60
#define STEPS 600

static const char *const switches[SWITCH_COUNT] = { "main", "left" };

/* Each state serves these, so an action's number says which it is. */
enum role {
	ROLE_PRESS,
	ROLE_HOLD,
	ROLE_RELEASE,
	ROLE_FINALLY,
	ROLE_COUNT,
};

struct press {
	bool is_down;
	bool was_held;
	bool is_taken;
	bool was_disturbed;
	const void *runner; /* that must end it; NULL if there is none or it was killed */
	int owed;
	int done[ROLE_COUNT];
};

static struct {
	unsigned seed;
	struct press presses[STAGE_PANELS][SWITCH_COUNT];
	char runners[STEPS + 1]; /* only their addresses count */
	int runner_count;
	int taken;  /* since the daemon started */
	int served; /* in all */
} model;

static int below(int limit)
{
	return rand_r(&model.seed) % limit;
}

static void add_rules(struct buffer *text, int state)
{
	static const char *const triggers[] = { "press",	"left",	  "hold",    "left.hold",
						"release",	"repeat", ".enter",  ".finally",
						"left.finally", "end",	  ".timeout" };
	static const char *const others[] = { "[back]", "one", "two" };

	buffer_printf(text, "frame s%d 1 %dms\ntimeout s%d %dms\n", state, 50 + below(900), state,
		      50 + below(900));
	for (size_t i = 0; i < ARRAY_SIZE(triggers); i++) {
		int to = below(4 * STATE_COUNT);

		if (to < STATE_COUNT)
			buffer_printf(text, "move s%d %s s%d panel=p%d\n", state, triggers[i], to,
				      below(STAGE_PANELS));
		else if (to < STATE_COUNT + 3)
			buffer_printf(text, "move s%d %s %s\n", state, triggers[i],
				      others[to - STATE_COUNT]);
	}
	buffer_printf(text,
		      "set s%d .finally \"ended += 1\"\nset s%d left.finally \"ended += 1\"\n",
		      state, state);
	buffer_printf(text, "when s%d \"level == %d\"\nthen s%d s%d\n", state, below(8), state,
		      below(STATE_COUNT));
}

static void serve(void)
{
	AUTO_BUFFER struct buffer text = { 0 };

	for (int i = 0; i < STATE_COUNT * SWITCH_COUNT; i++) {
		bool has_hold = below(2);

		buffer_printf(&text, "s%d %s\n", i / 2, i % 2 ? "left" : "press");
		if (i % 2)
			buffer_printf(&text, "s%d %s.hold\ns%d left.release\ns%d left.finally\n",
				      i / 2, has_hold ? "left" : "top", i / 2, i / 2);
		else
			buffer_printf(&text, "s%d %s\ns%d release\ns%d .finally\n", i / 2,
				      has_hold ? "hold" : "top.hold", i / 2, i / 2);
	}
	stage_serve(buffer_text(&text), &model.runners[model.runner_count++]);
}

static void load(void)
{
	AUTO_BUFFER struct buffer text = { 0 };

	for (int i = 0; i < STATE_COUNT; i++)
		buffer_printf(&text, "state s%d 0\n", i);
	buffer_printf(&text, "page one\nplace s1 panel=p0\nplace s2 panel=p1\npage two\n"
			     "place s3 panel=p0\nswitch left\nvalue level 0s \"\"\n"
			     "value ended 0s \"\"\ndeclare ended default 0\n");
	for (int i = 0; i < STATE_COUNT; i++)
		add_rules(&text, i);
	stage_load(buffer_text(&text));
	if (below(4) > 0)
		serve();
}

static void pay(struct press *press)
{
	press->done[ROLE_FINALLY] += press->owed;
	press->owed = 0;
}

/* What oledd-socket(7) asks of a runner. */
static void hear(const struct engine_note *note, UNUSED void *userdata)
{
	struct press *press;

	if (note->kind != NOTE_CUE || note->stage == CUE_START)
		return;
	press = &model.presses[note->panel[1] - '0'][strcmp(note->switch_name, "left") == 0];
	cr_assert(press->is_down && note->runner == press->runner, "a cue that nobody awaits");
	if (note->stage == CUE_ACT)
		press->done[note->action % ROLE_COUNT]++;
	else if (note->stage == CUE_OWE)
		press->owed++;
	else if (note->stage == CUE_OVER)
		pay(press);
}

static void flush(void)
{
	stage_settle();
	engine_take_notes(stage.engine, hear, NULL);
}

static void judge(struct press *press, bool was_released)
{
	int acts = press->done[ROLE_PRESS] + press->done[ROLE_HOLD];

	cr_assert_leq(acts, press->is_taken);
	cr_assert_leq(press->done[ROLE_RELEASE], was_released);
	if (press->runner)
		cr_assert_eq(press->done[ROLE_FINALLY], 1);
	if (press->runner && was_released && !press->was_disturbed) {
		cr_assert_eq(press->done[ROLE_RELEASE], 1);
		cr_assert(acts == 1 || press->was_held);
	}
	model.served += press->runner != NULL;
	*press = (struct press){ 0 };
}

static void begin_press(struct press *press, int panel, const char *name)
{
	struct engine_position position = engine_position(stage.engine, panel);
	struct engine_gesture down = { .gesture = GESTURE_PRESS,
				       .switch_name = name,
				       .layer = below(8) == 0,
				       .only_wakes = below(16) == 0 };

	press->is_down = true;
	press->is_taken = position.type == ENGINE_NAMED && !position.aside && !down.layer &&
			  !down.only_wakes && !engine_is_paused(stage.engine);
	press->runner = press->is_taken ? engine_runner(stage.engine) : NULL;
	model.taken += press->is_taken;
	engine_gesture(stage.engine, panel, &down, stage.now_us);
}

static void end_press(int panel, int index, bool by_release)
{
	stage_gesture(by_release ? GESTURE_RELEASE : GESTURE_CANCEL, panel, switches[index]);
	flush();
	judge(&model.presses[panel][index], by_release);
}

static void use_switch(int panel, int index)
{
	struct press *press = &model.presses[panel][index];

	if (!press->is_down) {
		begin_press(press, panel, switches[index]);
	} else if (below(3) > 0) {
		end_press(panel, index, below(4) > 0);
	} else {
		stage_gesture(press->was_held ? GESTURE_REPEAT : GESTURE_HOLD, panel,
			      switches[index]);
		press->was_held = true;
	}
}

static struct press *press_at(int i)
{
	return &model.presses[i / SWITCH_COUNT][i % SWITCH_COUNT];
}

static void disturb(void)
{
	for (int i = 0; i < STAGE_PANELS * SWITCH_COUNT; i++)
		press_at(i)->was_disturbed = press_at(i)->is_down;
}

static void end_runner(const void *runner, bool is_killed)
{
	engine_forget_runner(stage.engine, runner);
	for (int i = 0; i < STAGE_PANELS * SWITCH_COUNT; i++) {
		if (press_at(i)->runner != runner)
			continue;
		pay(press_at(i));
		press_at(i)->was_disturbed = true;
		if (is_killed)
			press_at(i)->runner = NULL;
	}
}

static void restart_daemon(void)
{
	for (int i = 0; i < STAGE_PANELS * SWITCH_COUNT; i++) {
		pay(press_at(i));
		judge(press_at(i), false);
	}
	stage_stop();
	stage_start();
	model.taken = 0;
	load();
}

static void do_something_else(int panel)
{
	char level[] = { (char)('0' + below(8)), '\0' };
	int what = below(40);

	if (what < 12) {
		stage_wait(below(700) * US_PER_MS);
	} else if (what < 17) {
		stage_set("level", level);
	} else if (what < 21) {
		engine_show_page(stage.engine, below(2), stage.now_us);
	} else if (what < 25) {
		engine_enter_named(stage.engine, panel, below(STATE_COUNT), stage.now_us);
	} else if (what < 27) {
		engine_set_aside(stage.engine, panel, below(2), stage.now_us);
	} else if (what < 28) {
		engine_leave(stage.engine, panel);
	} else if (what < 33) {
		if (what == 28)
			disturb();
		engine_set_paused(stage.engine, what == 28, stage.now_us);
	} else if (what < 36) {
		disturb();
		load();
	} else if (what < 39 && engine_runner(stage.engine)) {
		end_runner(engine_runner(stage.engine), below(2));
	} else if (what < 39) {
		serve();
	} else {
		restart_daemon();
	}
}

Test(model, each_press_acts_at_most_once_and_is_ended_exactly_once)
{
	for (unsigned seed = 1; seed <= SEEDS; seed++) {
		model.seed = seed;
		model.runner_count = model.taken = 0;
		stage_start();
		load();
		for (int step = 0; step < STEPS; step++) {
			if (below(3) > 0)
				use_switch(below(STAGE_PANELS), below(SWITCH_COUNT));
			else
				do_something_else(below(STAGE_PANELS));
			flush();
		}
		for (int i = 0; i < STAGE_PANELS * SWITCH_COUNT; i++)
			if (press_at(i)->is_down)
				end_press(i / SWITCH_COUNT, i % SWITCH_COUNT, true);
		cr_assert_eq(strtol(stage_value("ended"), NULL, 10), model.taken, "seed %u", seed);
		stage_stop();
	}
	cr_assert_gt(model.served, SEEDS * STEPS / 20);
}
