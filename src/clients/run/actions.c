/* SPDX-License-Identifier: MIT */
#include "run/actions.h"

#include <ctype.h>
#include <stdio.h>
#include <sys/queue.h>

#include "base/json-value.h"
#include "base/log.h"
#include "bridge/upstream.h"
#include "run/keyboard.h"

/* A switch that is down, and whose press a state took. */
struct touch {
	LIST_ENTRY(touch) entry;
	char panel[CHART_NAME_SIZE];
	char switch_name[CHART_NAME_SIZE];
	char state[CHART_NAME_SIZE];
	bool is_main;
	bool is_waiting; /* for a short release, to count as a press */
	bool met_load;
	struct chord down;
};

struct actions {
	struct shell *shell;
	const struct script *script;
	struct keyboard *keyboard;
	struct json_object *values;
	LIST_HEAD(, touch) touches;
};

struct actions *actions_new(struct shell *shell)
{
	struct actions *actions = calloc(1, sizeof(*actions));

	if (actions)
		actions->shell = shell;
	return actions;
}

static void end_touch(struct actions *actions, struct touch *touch)
{
	if (touch->down.count > 0)
		keyboard_release(actions->keyboard, &touch->down);
	LIST_REMOVE(touch, entry);
	free(touch);
}

static bool has_keyboard(struct actions *actions, const struct script_action *action)
{
	struct error error;

	if (!actions->keyboard && keyboard_open(&actions->keyboard, &error) < 0)
		log_warning("%s:%u: %s", actions->script->path, action->line, error.message);
	return actions->keyboard != NULL;
}

void actions_set_script(struct actions *actions, const struct script *script)
{
	for (struct touch *touch = LIST_FIRST(&actions->touches), *next; !script && touch;
	     touch = next) {
		next = LIST_NEXT(touch, entry);
		end_touch(actions, touch);
	}
	actions->script = script;
	/* Now, since a desktop takes a moment to notice a keyboard. */
	for (size_t i = 0; script && i < script->action_count; i++)
		if (!script->actions[i].command && !has_keyboard(actions, &script->actions[i]))
			break;
}

void actions_note_load(struct actions *actions)
{
	struct touch *touch;

	LIST_FOREACH(touch, &actions->touches, entry)
		touch->met_load = true;
}

void actions_free(struct actions *actions)
{
	if (!actions)
		return;
	actions_set_script(actions, NULL);
	keyboard_close(actions->keyboard);
	json_object_put(actions->values);
	free(actions);
}

void actions_set_values(struct actions *actions, const char *json)
{
	AUTO(json_object_put) struct json_object *reply = json_tokener_parse(json);

	json_object_put(actions->values);
	actions->values = json_object_get(json_member(reply, "values"));
}

static void add_variable(struct buffer *out, const char *prefix, const char *name,
			 const char *value)
{
	buffer_printf(out, "OLEDD_%s", prefix);
	for (; *name; name++)
		buffer_printf(out, "%c", *name == '-' ? '_' : toupper((unsigned char)*name));
	buffer_printf(out, "=%s%c", value, '\0');
}

static void run(struct actions *actions, const struct script_action *action,
		const struct touch *touch)
{
	const struct script *script = actions->script;
	AUTO_BUFFER struct buffer origin = { 0 };
	AUTO_BUFFER struct buffer text = { 0 };
	char *variables[CHART_VALUES_MAX + 4] = { 0 };

	buffer_printf(&origin, "%s:%u", script->path, action->line);
	if (shell_count(actions->shell, buffer_text(&origin)) >= ACTIONS_RUNNING_PER_LINE_MAX ||
	    shell_count(actions->shell, NULL) >= ACTIONS_RUNNING_MAX) {
		log_warning("%s: not started, as too many commands are still running (at most %d "
			    "of one line, and %d in all)",
			    buffer_text(&origin), ACTIONS_RUNNING_PER_LINE_MAX,
			    ACTIONS_RUNNING_MAX);
		return;
	}
	add_variable(&text, "", "panel", touch->panel);
	add_variable(&text, "", "switch", touch->switch_name);
	add_variable(&text, "", "state", touch->state);
	/* Only the deck's own: any client can set others. */
	for (size_t i = 0; i < script->feed_count; i++)
		if (json_member(actions->values, script->feeds[i].name))
			add_variable(&text, "VALUE_", script->feeds[i].name,
				     json_text(actions->values, script->feeds[i].name));
	for (size_t at = 0, count = 0; !text.failed && at < text.size;
	     at += strlen(variables[count++]) + 1)
		variables[count] = (char *)text.data + at;
	shell_start(actions->shell, &(struct process_order){ action->command, script->folder,
							     variables, buffer_text(&origin) });
}

static bool is_for(const struct script_action *action, const struct touch *touch, const char *cue)
{
	return strcmp(action->cue, cue) == 0 && strcmp(action->state, touch->state) == 0;
}

/* With @lasts, keys stay down for as long as the switch does. */
static void fire(struct actions *actions, struct touch *touch, const char *cue, bool lasts)
{
	for (size_t i = 0; i < actions->script->action_count; i++) {
		const struct script_action *action = &actions->script->actions[i];

		if (!is_for(action, touch, cue))
			continue;
		if (action->command) {
			run(actions, action, touch);
		} else if (has_keyboard(actions, action)) {
			keyboard_press(actions->keyboard, &action->chord);
			if (lasts && touch->down.count == 0)
				touch->down = action->chord;
			else
				keyboard_release(actions->keyboard, &action->chord);
		}
	}
}

/* Returns its index, or -1. */
static int find(const struct actions *actions, const struct touch *touch, const char *cue)
{
	for (size_t i = 0; i < actions->script->action_count; i++)
		if (is_for(&actions->script->actions[i], touch, cue))
			return (int)i;
	return -1;
}

/* As with moves, a rocker's middle stands in for the one switch of other parts. */
static const char *cue_of_press(const struct actions *actions, const struct touch *touch)
{
	return touch->is_main && find(actions, touch, touch->switch_name) < 0 ? "press"
									      : touch->switch_name;
}

static bool awaits_release(const struct actions *actions, const struct touch *touch)
{
	int index = find(actions, touch, cue_of_press(actions, touch));

	return touch->is_main && index >= 0 && actions->script->actions[index].awaits_release;
}

static struct touch touch_from(const struct oledd_event *event)
{
	struct touch touch = { 0 };

	snprintf(touch.panel, sizeof(touch.panel), "%s", event_text(event, "panel"));
	snprintf(touch.switch_name, sizeof(touch.switch_name), "%s", event_text(event, "switch"));
	snprintf(touch.state, sizeof(touch.state), "%s", event_text(event, "state"));
	touch.is_main = switch_is_main(touch.switch_name);
	return touch;
}

static void on_press(struct actions *actions, const struct oledd_event *event)
{
	bool met_a_state =
		strcmp(event_text(event, "layer"), "0") == 0 && !*event_text(event, "paused");
	struct touch *touch = met_a_state ? malloc(sizeof(*touch)) : NULL;

	if (!touch)
		return;
	*touch = touch_from(event);
	LIST_INSERT_HEAD(&actions->touches, touch, entry);
	touch->is_waiting = awaits_release(actions, touch);
	if (!touch->is_waiting)
		fire(actions, touch, cue_of_press(actions, touch), true);
}

static void go_on_with(struct actions *actions, struct touch *touch,
		       const struct oledd_event *event)
{
	const char *kind = oledd_event_kind(event);
	bool acts = !*event_text(event, "cancelled") && !*event_text(event, "paused");

	if (acts && strcmp(kind, "repeat") == 0)
		fire(actions, touch, kind, false);
	if (acts && !touch->met_load && touch->is_main && strcmp(kind, "hold") == 0)
		fire(actions, touch, kind, true);
	touch->is_waiting &= strcmp(kind, "hold") != 0;
	if (strcmp(kind, "release") != 0)
		return;
	if (acts && !touch->met_load && touch->is_waiting)
		fire(actions, touch, cue_of_press(actions, touch), false);
	if (touch->down.count > 0)
		keyboard_release(actions->keyboard, &touch->down);
	touch->down.count = 0;
	if (acts && touch->is_main)
		fire(actions, touch, kind, false);
	end_touch(actions, touch);
}

void actions_on_event(struct actions *actions, const struct oledd_event *event)
{
	const char *kind = oledd_event_kind(event), *text = oledd_event_field(event, "value");
	struct touch about = touch_from(event), *touch;

	if (strcmp(kind, "value") == 0 && actions->values && text)
		json_set_text(actions->values, event_text(event, "name"), text);
	else if (strcmp(kind, "value") == 0 && actions->values)
		json_object_object_del(actions->values, event_text(event, "name"));
	if (!actions->script)
		return;
	LIST_FOREACH(touch, &actions->touches, entry)
		if (strcmp(touch->panel, about.panel) == 0 &&
		    strcmp(touch->switch_name, about.switch_name) == 0)
			break;
	if (touch)
		go_on_with(actions, touch, event);
	else if (strcmp(kind, "press") == 0)
		on_press(actions, event);
	else if (strcmp(kind, "end") == 0)
		fire(actions, &about, kind, false);
}
