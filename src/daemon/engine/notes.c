/* SPDX-License-Identifier: MIT */
/* What the engine has to tell. It waits here, in order, until the player asks. */
#include <stdarg.h>
#include <stdio.h>

#include "base/array.h"
#include "base/unicode.h"
#include "engine/private.h"

/* Returns NULL when out of memory. */
static struct engine_note *add(struct engine *engine, enum note_kind kind, int panel,
			       const char *state)
{
	struct engine_note *note;

	if (ARRAY_GROW(engine->notes, engine->note_count) < 0)
		return NULL;
	note = &engine->notes[engine->note_count++];
	note->kind = kind;
	snprintf(note->panel, sizeof(note->panel), "%s",
		 panel == NO_PANEL ? "" : engine->panels[panel].name);
	snprintf(note->state, sizeof(note->state), "%s", state);
	return note;
}

static void note_value(const struct value *value, void *userdata)
{
	struct engine_note *note = add(userdata, NOTE_VALUE, NO_PANEL, "");

	if (!note)
		return;
	memcpy(note->text, value->name, sizeof(value->name));
	note->value_text = value->text ? strdup(value->text) : NULL;
	note->declared = value->declared;
}

void note_cue(struct engine *engine, const struct cues *cues, enum cue_stage stage, int action,
	      int panel, const char *state, const char *switch_name)
{
	struct engine_note *note;

	if (!cues)
		return;
	/* An action sees the values as they are now, whatever a later rule makes of them. */
	values_take_news(engine->values, note_value, engine);
	note = add(engine, NOTE_CUE, panel, state);
	if (!note)
		return;
	note->runner = cues_runner(cues);
	note->stage = stage;
	note->action = action;
	snprintf(note->switch_name, sizeof(note->switch_name), "%s",
		 switch_name ? switch_name : "");
}

size_t note_actions(struct engine *engine, const struct cues *cues, enum cue_stage stage, int panel,
		    const char *state, const struct trigger *happened)
{
	struct cue_list chosen = cues_choose(cues, state, happened);

	for (size_t i = 0; i < chosen.count; i++)
		note_cue(engine, cues, stage, chosen.items[i].action, panel, state,
			 happened->switch_name);
	return chosen.count;
}

void note_end(struct engine *engine, int panel, const char *state)
{
	add(engine, NOTE_END, panel, state);
}

void note_trace(struct engine *engine, int panel, const char *format, ...)
{
	struct engine_note *note = engine->traced ? add(engine, NOTE_TRACE, panel, "") : NULL;
	va_list arguments;

	if (!note)
		return;
	va_start(arguments, format);
	vsnprintf(note->text, sizeof(note->text), format, arguments);
	va_end(arguments);
	utf8_make_printable(note->text);
}

void engine_set_traced(struct engine *engine, bool traced)
{
	engine->traced = traced;
}

bool engine_has_cued(const struct engine *engine)
{
	for (size_t i = 0; i < engine->note_count; i++)
		if (engine->notes[i].kind == NOTE_CUE)
			return true;
	return false;
}

void engine_take_notes(struct engine *engine,
		       void (*tell)(const struct engine_note *note, void *userdata), void *userdata)
{
	AUTO_FREE struct engine_note *notes = TAKE(engine->notes);
	size_t count = engine->note_count;

	engine->note_count = 0;
	for (size_t i = 0; i < engine->panel_count; i++)
		engine->panels[i].ended_state = NO_STATE;
	for (size_t i = 0; i < count; i++) {
		tell(&notes[i], userdata);
		free(notes[i].value_text);
	}
}
