/* SPDX-License-Identifier: MIT */
/*
 * What a gesture means. A touch lasts from a switch's press to its release or cancel, and belongs
 * to the state or the case that took the press, wherever the panel goes meanwhile. It is in one of
 * four stages:
 *
 *   IGNORED   No state took the press, or a pause has ended it. Nothing more happens.
 *   WAITING   The state has something for a hold, so the press acts only at a short release.
 *   TAKEN     The press or the hold has acted, and the other never will.
 *   OUTLIVED  The deck has gone, with the moves. The runner still hears of the repeats and the
 *             release, which may undo what the press did, but not of a press or a hold.
 *
 * A touch leaves the last three only through finish(), so .finally fires exactly once. Only its
 * sets cannot wait for that in an outlived touch, and are made while their deck is still there.
 */
#include <stdio.h>

#include "engine/private.h"

enum touch_stage {
	TOUCH_IGNORED,
	TOUCH_WAITING,
	TOUCH_TAKEN,
	TOUCH_OUTLIVED,
};

struct touch {
	SLIST_ENTRY(touch) entry;
	int panel; /* as of the present call */
	char switch_name[SWITCH_NAME_SIZE];
	enum touch_stage stage;
	int state;
	char state_name[CHART_NAME_SIZE];
	struct origin origin;
	struct cues *cues; /* as at the press; NULL unless they have an action for it */
};

static struct trigger trigger_of(const struct touch *touch, enum occasion occasion)
{
	struct trigger trigger = { .occasion = occasion };

	memcpy(trigger.switch_name, touch->switch_name, sizeof(trigger.switch_name));
	return trigger;
}

static void trace(struct engine *engine, const struct touch *touch, const char *gesture,
		  const char *words)
{
	note_trace(engine, touch->panel, "%s of %s: %s", gesture, touch->switch_name, words);
}

/* @gesture is NULL unless it is worth a line of the trace even if it does nothing. */
static void fire(struct engine *engine, const struct touch *touch, enum occasion occasion,
		 const char *gesture, uint64_t now_us)
{
	char cause[2 * SWITCH_NAME_SIZE];

	if (gesture && engine->traced)
		snprintf(cause, sizeof(cause), "%s of %s", gesture, touch->switch_name);
	engine_fire(engine,
		    &(struct firing){ .panel = touch->panel,
				      .happened = trigger_of(touch, occasion),
				      .state = touch->stage == TOUCH_OUTLIVED
						       ? NULL
						       : &engine->chart->states[touch->state],
				      .state_name = touch->state_name,
				      .cues = touch->cues,
				      .origin = &touch->origin,
				      .cause = gesture && engine->traced ? cause : NULL },
		    now_us);
}

static bool has_action(const struct cues *cues, const struct touch *touch, enum occasion occasion)
{
	struct trigger trigger = trigger_of(touch, occasion);

	return cues_choose(cues, touch->state_name, &trigger).count > 0;
}

static bool awaits_hold(const struct touch *touch, const struct chart_state *state)
{
	struct trigger hold = trigger_of(touch, ON_HOLD);

	return chart_choose_rule(state, &hold) || has_action(touch->cues, touch, ON_HOLD) ||
	       (state->awaits_hold && switch_is_main(touch->switch_name));
}

static void tell_runner(struct engine *engine, struct touch *touch)
{
	struct trigger finally = trigger_of(touch, ON_FINALLY);

	for (enum occasion occasion = ON_PRESS; !touch->cues && occasion <= ON_FINALLY; occasion++)
		if (has_action(engine->cues, touch, occasion))
			touch->cues = cues_ref(engine->cues);
	note_cue(engine, touch->cues, CUE_BEGIN, 0, touch->panel, touch->state_name,
		 touch->switch_name);
	note_actions(engine, touch->cues, CUE_OWE, touch->panel, touch->state_name, &finally);
}

static void take(struct engine *engine, struct touch *touch, const struct chart_state *state,
		 uint64_t now_us)
{
	const struct panel_slot *slot = &engine->panels[touch->panel];

	touch->state = active_state(engine, slot);
	memcpy(touch->state_name, state->name, sizeof(touch->state_name));
	touch->origin = (struct origin){ .page = engine->page, .memory = slot->memory };
	tell_runner(engine, touch);
	touch->stage = awaits_hold(touch, state) ? TOUCH_WAITING : TOUCH_TAKEN;
	if (touch->stage == TOUCH_TAKEN)
		fire(engine, touch, ON_PRESS, "press", now_us);
	else
		note_trace(engine, touch->panel,
			   "press of %s: [state %s] waits to see whether it is held",
			   touch->switch_name, state->name);
}

/* NULL if nothing keeps a press from the panel's state. */
static const char *hindrance(const struct engine *engine, const struct panel_slot *slot,
			     const struct engine_gesture *gesture)
{
	if (gesture->only_wakes)
		return "the panel was asleep, so the press only wakes it";
	if (gesture->layer > 0)
		return "the state is covered by a higher layer";
	if (engine->paused)
		return "the deck is paused";
	if (slot->aside)
		return "the state is covered by a picture with a time limit";
	if (slot->playback.type == ENGINE_NOTHING)
		return "the panel is in no state";
	return NULL;
}

static void on_press(struct engine *engine, int panel, const struct engine_gesture *gesture,
		     uint64_t now_us)
{
	struct panel_slot *slot = &engine->panels[panel];
	const char *why_not = hindrance(engine, slot, gesture);
	struct touch *touch = calloc(1, sizeof(*touch));
	struct trigger press;

	/* A press that could not be ended must not begin. */
	if (!touch)
		return;
	touch->panel = panel;
	snprintf(touch->switch_name, sizeof(touch->switch_name), "%s", gesture->switch_name);
	SLIST_INSERT_HEAD(&slot->touches, touch, entry);
	if (why_not) {
		trace(engine, touch, "press", why_not);
	} else if (slot->playback.named) {
		take(engine, touch, slot->playback.named, now_us);
	} else {
		press = trigger_of(touch, ON_PRESS);
		note_trace(engine, panel, "press of %s: address %u has %s jump for it",
			   touch->switch_name, slot->playback.state,
			   block_jumps_on(engine, panel, &press) ? "a" : "no");
		block_jump(engine, panel, &press, now_us);
	}
}

static void finish(struct engine *engine, struct touch *touch, uint64_t now_us)
{
	if (touch->stage == TOUCH_IGNORED)
		return;
	fire(engine, touch, ON_FINALLY, NULL, now_us);
	note_cue(engine, touch->cues, CUE_OVER, 0, touch->panel, touch->state_name,
		 touch->switch_name);
	cues_unref(TAKE(touch->cues));
	touch->stage = TOUCH_IGNORED;
}

static void go_on(struct engine *engine, struct touch *touch, enum gesture gesture, uint64_t now_us)
{
	bool was_waiting = touch->stage == TOUCH_WAITING;

	if (gesture == GESTURE_CANCEL) {
		trace(engine, touch, "cancel", "nobody let go, so there is no release");
	} else if (gesture == GESTURE_HOLD && touch->stage == TOUCH_OUTLIVED) {
		trace(engine, touch, "hold", "the deck has started afresh since the press");
	} else if (gesture == GESTURE_HOLD) {
		touch->stage = TOUCH_TAKEN;
		fire(engine, touch, ON_HOLD, "hold", now_us);
	} else if (gesture == GESTURE_REPEAT) {
		fire(engine, touch, ON_REPEAT, "repeat", now_us);
	} else {
		if (was_waiting)
			fire(engine, touch, ON_PRESS, "short press", now_us);
		fire(engine, touch, ON_RELEASE, "release", now_us);
	}
}

void engine_gesture(struct engine *engine, int panel, const struct engine_gesture *gesture,
		    uint64_t now_us)
{
	struct panel_slot *slot = &engine->panels[panel];
	struct touch *touch;

	SLIST_FOREACH(touch, &slot->touches, entry)
		if (strcmp(touch->switch_name, gesture->switch_name) == 0)
			break;
	slot->rested_us = now_us;
	if (!touch && gesture->gesture == GESTURE_PRESS)
		on_press(engine, panel, gesture, now_us);
	if (!touch || gesture->gesture == GESTURE_PRESS)
		return;
	touch->panel = panel;
	if (touch->stage != TOUCH_IGNORED)
		go_on(engine, touch, gesture->gesture, now_us);
	if (gesture->gesture != GESTURE_RELEASE && gesture->gesture != GESTURE_CANCEL)
		return;
	finish(engine, touch, now_us);
	SLIST_REMOVE(&slot->touches, touch, touch, entry);
	free(touch);
}

void touches_interrupt(struct engine *engine, int panel, uint64_t now_us)
{
	struct touch *touch;

	SLIST_FOREACH(touch, &engine->panels[panel].touches, entry) {
		touch->panel = panel;
		if (touch->stage != TOUCH_IGNORED)
			trace(engine, touch, "cancel", "the deck is paused");
		finish(engine, touch, now_us);
	}
}

void touches_outlive(struct engine *engine, int panel, uint64_t now_us)
{
	struct touch *touch;

	SLIST_FOREACH(touch, &engine->panels[panel].touches, entry) {
		struct trigger finally = trigger_of(touch, ON_FINALLY);
		const struct chart_rule *rule;

		if (touch->stage == TOUCH_IGNORED || touch->stage == TOUCH_OUTLIVED)
			continue;
		rule = chart_choose_rule(&engine->chart->states[touch->state], &finally);
		if (rule)
			engine_make_sets(engine, panel, rule, now_us);
		touch->stage = TOUCH_OUTLIVED;
	}
}

void touches_forget_runner(struct engine *engine, int panel, const void *runner)
{
	struct touch *touch;

	SLIST_FOREACH(touch, &engine->panels[panel].touches, entry)
		if (cues_runner(touch->cues) == runner)
			cues_unref(TAKE(touch->cues));
}

void touches_free(struct engine *engine, int panel)
{
	for (struct touch *touch = SLIST_FIRST(&engine->panels[panel].touches), *next; touch;
	     touch = next) {
		next = SLIST_NEXT(touch, entry);
		cues_unref(touch->cues);
		free(touch);
	}
	SLIST_INIT(&engine->panels[panel].touches);
}
