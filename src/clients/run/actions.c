/* SPDX-License-Identifier: MIT */
#include "run/actions.h"

#include <ctype.h>
#include <stdio.h>
#include <sys/queue.h>

#include "base/array.h"
#include "run/typist.h"

/* A press from its "begin" to its "over"; or, with no switch, what one other cue is about. */
struct press {
	LIST_ENTRY(press) entry;
	uint64_t number;
	char panel[CHART_NAME_SIZE];
	char switch_name[SWITCH_NAME_SIZE];
	struct script *script; /* NULL if it came too late, and does nothing */
	struct chord down;
	const struct script_action **owed;
	size_t owed_count;
};

struct actions {
	struct tools tools;
	struct commands *commands;
	const struct mirror *values;
	struct script *script;
	struct typist *typist;
	LIST_HEAD(, press) presses;
	uint64_t press_count;
	/* Not so through a socket that is forwarded from another machine. */
	bool shares_daemons_clock;
};

struct actions *actions_new(const struct tools *tools, struct commands *commands,
			    const struct mirror *values)
{
	struct actions *actions = malloc(sizeof(*actions));

	if (actions)
		*actions =
			(struct actions){ .tools = *tools, .commands = commands, .values = values };
	return actions;
}

void actions_free(struct actions *actions)
{
	if (!actions)
		return;
	script_unref(actions->script);
	typist_free(actions->typist);
	free(actions);
}

static int open_keyboard(struct actions *actions, struct error *error)
{
	return actions->typist ? 0 : typist_new(actions->tools.loop, &actions->typist, error);
}

/* Tells the trace, if there is a @panel, and the log of a failure. */
static void report(struct actions *actions, const struct script *script,
		   const struct script_action *action, const char *panel, int result,
		   const char *words)
{
	AUTO_BUFFER struct buffer origin = { 0 };

	buffer_printf(&origin, "%s:%u", script->path, action->line);
	if (result < 0)
		journal_line(actions->tools.journal, LOG_WARNING, buffer_text(&origin), "%s",
			     words);
	if (*panel)
		trace_line(&actions->tools, panel, buffer_text(&origin), words);
}

void actions_set_script(struct actions *actions, struct script *script)
{
	struct error error;

	script_ref(script);
	script_unref(actions->script);
	actions->script = script;
	/* Now, since a desktop takes a moment to notice a keyboard. */
	for (size_t i = 0; i < script->action_count; i++) {
		int r = script_action_types(&script->actions[i]) ? open_keyboard(actions, &error)
								 : 0;

		if (r < 0) {
			report(actions, script, &script->actions[i], "", r, error.message);
			break;
		}
	}
}

static void add_variable(struct buffer *out, const char *prefix, const char *name,
			 const char *value)
{
	buffer_printf(out, "OLEDD_%s", prefix);
	for (; *name; name++)
		buffer_printf(out, "%c", *name == '-' ? '_' : toupper((unsigned char)*name));
	buffer_printf(out, "=%s%c", value, '\0');
}

static void run(struct actions *actions, const struct press *press,
		const struct script_action *action)
{
	const struct script *script = press->script;
	AUTO_BUFFER struct buffer variables = { 0 };
	char state[CHART_NAME_SIZE] = "";

	add_variable(&variables, "", "panel", press->panel);
	add_variable(&variables, "", "switch", press->switch_name);
	if (action->trigger.occasion != ON_CHANGE)
		snprintf(state, sizeof(state), "%.*s", (int)strcspn(action->state, CASE_MARK),
			 action->state);
	add_variable(&variables, "", "state", state);
	/* Only the deck's own: any client can set others. */
	for (size_t i = 0; i < script->feed_count; i++) {
		const char *text = mirror_find(actions->values, script->feeds[i].name);

		if (text)
			add_variable(&variables, "VALUE_", script->feeds[i].name, text);
	}
	commands_add(actions->commands, &(struct command_order){ .script = script,
								 .action = action,
								 .panel = press->panel,
								 .switch_name = press->switch_name,
								 .press = press->number,
								 .variables = &variables });
}

static void let_go(struct actions *actions, struct press *press)
{
	if (press->down.count > 0)
		typist_let_go(actions->typist, &press->down);
	press->down.count = 0;
}

/* The one chord of a press or a hold stays down for as long as the switch does. */
static int type_keys(struct actions *actions, struct press *press,
		     const struct script_action *action, struct error *error)
{
	enum occasion occasion = action->trigger.occasion;
	bool stays_down = (occasion == ON_PRESS || occasion == ON_HOLD) &&
			  action->chords.count == 1 && press->down.count == 0;
	int r = open_keyboard(actions, error);

	if (r == 0 && action->chords.count == 0)
		r = error_set(error, ERROR_UNSUPPORTED, "nothing is typed: it needs libxkbcommon");
	if (r == 0)
		r = typist_type(actions->typist, &action->chords, stays_down, error);
	if (r == 0 && stays_down)
		press->down = action->chords.items[0];
	return r;
}

static size_t count_breaks(const char *text)
{
	size_t count = 0;

	for (; *text; text++)
		count += *text == '\n' || *text == '\t';
	return count;
}

static int type_text(struct actions *actions, const struct script *script,
		     const struct script_action *action, struct error *error)
{
	AUTO_BUFFER struct buffer text = { 0 };
	AUTO_CHORDS struct chords chords = { 0 };
	int r = mirror_expand(actions->values, script, action, &text, error);

	if (r == 0 && !script->keymap)
		r = error_set(error, ERROR_UNSUPPORTED, "it needs libxkbcommon");
	if (r == 0 && count_breaks(buffer_text(&text)) > count_breaks(action->text))
		r = error_set(error, ERROR_INVALID_ARGUMENT, "a value would press Enter or Tab");
	if (r == 0)
		r = keymap_spell(script->keymap, buffer_text(&text), &chords, error);
	if (r < 0) {
		error_prefix(error, "nothing is typed");
		return r;
	}
	r = open_keyboard(actions, error);
	return r < 0 ? r : typist_type(actions->typist, &chords, false, error);
}

static int publish(struct actions *actions, const struct script *script,
		   const struct script_action *action, struct error *error)
{
	AUTO_BUFFER struct buffer payload = { 0 }, origin = { 0 };
	int r = mirror_expand(actions->values, script, action, &payload, error);

	buffer_printf(&origin, "%s:%u", script->path, action->line);
	if (r == 0)
		r = topics_publish(actions->tools.topics, action->topic, buffer_text(&payload),
				   buffer_text(&origin), error);
	if (r < 0)
		error_prefix(error, "nothing is published");
	return r;
}

static void act(struct actions *actions, struct press *press, const struct script_action *action)
{
	const char *done = "the keys are typed";
	struct error error;
	int r;

	if (action->trigger.occasion == ON_RELEASE)
		let_go(actions, press);
	switch (action->kind) {
	case ACTION_KEYS:
		r = type_keys(actions, press, action, &error);
		break;
	case ACTION_TEXT:
		r = type_text(actions, press->script, action, &error);
		break;
	case ACTION_MESSAGE:
		r = publish(actions, press->script, action, &error);
		done = "the message is on its way";
		break;
	default:
		run(actions, press, action);
		return;
	}
	report(actions, press->script, action, press->panel, r, r < 0 ? error.message : done);
}

static void end_press(struct actions *actions, struct press *press)
{
	let_go(actions, press);
	for (size_t i = 0; i < press->owed_count; i++)
		act(actions, press, press->owed[i]);
	LIST_REMOVE(press, entry);
	script_unref(press->script);
	free(press->owed);
	free(press);
}

void actions_end_presses(struct actions *actions)
{
	for (struct press *press = LIST_FIRST(&actions->presses), *next; press; press = next) {
		next = LIST_NEXT(press, entry);
		end_press(actions, press);
	}
}

static bool is_late(struct actions *actions, const struct oledd_event *event)
{
	uint64_t time_us = strtoull(event_text(event, "time"), NULL, 10);
	bool is_fresh = clock_now_us() - time_us <= CUE_AGE_MAX_US;

	actions->shares_daemons_clock |= is_fresh;
	return !is_fresh && actions->shares_daemons_clock;
}

static void drop(struct actions *actions, const struct script *script, const struct press *press,
		 const char *what)
{
	char words[256];

	snprintf(words, sizeof(words), "%s %s%s%s is dropped, as it is more than two seconds old",
		 what, press->panel, *press->switch_name ? ":" : "", press->switch_name);
	journal_line(actions->tools.journal, LOG_WARNING, script->path, "%s", words);
	trace_line(&actions->tools, press->panel, script->path, words);
}

static void begin_press(struct actions *actions, const struct press *about, bool late)
{
	struct press *press = malloc(sizeof(*press));

	if (!press)
		return;
	*press = *about;
	press->number = ++actions->press_count;
	press->script = late ? NULL : script_ref(actions->script);
	LIST_INSERT_HEAD(&actions->presses, press, entry);
	if (late)
		drop(actions, actions->script, press, "a press of");
}

/* These keep the world in step with the deck. */
static bool is_better_late_than_never(const struct script_action *action)
{
	enum occasion occasion = action->trigger.occasion;

	return occasion == ON_RELEASE || occasion == ON_ENTER || occasion == ON_LEAVE ||
	       occasion == ON_CHANGE;
}

static void take_action(struct actions *actions, struct press *press,
			const struct oledd_event *event, bool late)
{
	size_t number = strtoul(event_text(event, "action"), NULL, 10);
	const struct script_action *action;

	if (!press->script || number >= press->script->action_count)
		return;
	action = &press->script->actions[number];
	if (action->trigger.occasion == ON_CHANGE)
		changes_note_cue(actions->tools.changes, action->state,
				 strtoull(event_text(event, "time"), NULL, 10));
	if (strcmp(event_text(event, "stage"), "owe") == 0) {
		if (ARRAY_GROW(press->owed, press->owed_count) == 0)
			press->owed[press->owed_count++] = action;
	} else if (late && !is_better_late_than_never(action)) {
		drop(actions, press->script, press, "an action of");
	} else {
		act(actions, press, action);
	}
}

void actions_on_cue(struct actions *actions, const struct oledd_event *event)
{
	struct press about = { .script = actions->script }, *press;
	const char *stage = event_text(event, "stage");
	bool late = is_late(actions, event);

	snprintf(about.panel, sizeof(about.panel), "%s", event_text(event, "panel"));
	snprintf(about.switch_name, sizeof(about.switch_name), "%s", event_text(event, "switch"));
	LIST_FOREACH(press, &actions->presses, entry)
		if (strcmp(press->panel, about.panel) == 0 &&
		    strcmp(press->switch_name, about.switch_name) == 0)
			break;
	if (strcmp(stage, "begin") == 0 && actions->script)
		begin_press(actions, &about, late);
	else if (strcmp(stage, "over") == 0 && press)
		end_press(actions, press);
	else if (oledd_event_field(event, "action") && (press || !*about.switch_name))
		take_action(actions, press ? press : &about, event, late);
}
