/* SPDX-License-Identifier: MIT */
#include "deck/script.h"

#include "base/words.h"

void script_action_clear(struct script_action *action)
{
	free(TAKE(action->command));
	free(TAKE(action->text));
	free(TAKE(action->topic));
	chords_clear(&action->chords);
}

bool script_action_types(const struct script_action *action)
{
	return action->kind == ACTION_KEYS || action->kind == ACTION_TEXT;
}

struct script *script_new(void)
{
	AUTO_FREE struct script *script = calloc(1, sizeof(*script));

	if (script)
		script->chart = chart_new();
	return script && script->chart ? script_ref(TAKE(script)) : NULL;
}

struct script *script_ref(struct script *script)
{
	if (script)
		script->references++;
	return script;
}

void script_unref(struct script *script)
{
	if (!script || --script->references > 0)
		return;
	for (size_t i = 0; i < script->feed_count; i++)
		free(script->feeds[i].text);
	for (size_t i = 0; i < script->action_count; i++)
		script_action_clear(&script->actions[i]);
	chart_free(script->chart);
	broker_settings_clear(&script->broker);
	keymap_free(script->keymap);
	free(script->feeds);
	free(script->actions);
	free(script->path);
	free(script->folder);
	free(script);
}

bool script_has_work(const struct script *script)
{
	for (size_t i = 0; i < script->feed_count; i++)
		if (script->feeds[i].source != FEED_NONE)
			return true;
	return script->action_count > 0;
}

void script_format_cues(const struct script *script, struct buffer *out)
{
	char trigger[TRIGGER_TEXT_SIZE];

	for (size_t i = 0; i < script->action_count; i++) {
		words_append(out, script->actions[i].state);
		buffer_printf(out, " %s\n", trigger_format(&script->actions[i].trigger, trigger));
	}
}
