/* SPDX-License-Identifier: MIT */
#include "service/event.h"

#include <stdio.h>

#include "engine/engine.h"
#include "service/panel.h"
#include "service/request.h"

const char *const event_names[] = { "press",  "release", "hold",    "repeat", "state",
				    "status", "timer",	 "picture", "end",    "value",
				    "page",   "deck",	 "trace",   NULL };

void service_add_listener(struct service *service, struct listener *listener)
{
	LIST_INSERT_HEAD(&service->listeners, listener, entry);
}

void listener_remove(struct listener *listener)
{
	if (!listener->entry.le_prev)
		return;
	LIST_REMOVE(listener, entry);
	listener->entry.le_prev = NULL;
}

void service_emit(struct service *service, struct event event)
{
	struct listener *listener;

	if (event.time_us == 0)
		event.time_us = clock_now_us();
	LIST_FOREACH(listener, &service->listeners, entry)
		listener->notify(&event, listener->userdata);
}

const char *event_switch_name(const struct event *event)
{
	return switch_set_name(&event->panel->switch_set, event->switch_id);
}

const char *event_name(const struct event *event)
{
	return event->kind == EVENT_CUE ? "cue" : event_names[event->kind];
}

bool event_is_for(const struct event *event, const struct session *session)
{
	if (event->kind == EVENT_CUE)
		return event->note->runner == session;
	return session_events(session) & EVENT_BIT(event->kind);
}

static struct event_field *add(struct event_fields *fields, const char *name, enum field_type type,
			       unsigned number)
{
	struct event_field *field = &fields->items[fields->count++];

	*field = (struct event_field){ .name = name, .type = type, .number = number };
	return field;
}

static struct event_field *add_text(struct event_fields *fields, const char *name, const char *text)
{
	struct event_field *field = add(fields, name, FIELD_TEXT, 0);

	field->text = text;
	return field;
}

static void add_gesture(struct event_fields *fields, const struct event *event, bool with_context)
{
	const struct press_origin *origin = event->origin;
	bool is_tacit = !with_context && origin->layer == 0 && !*origin->page;

	add_text(fields, "switch", event_switch_name(event));
	add(fields, "layer", FIELD_NUMBER, origin->layer)->is_tacit = is_tacit;
	add_text(fields, "state", origin->state)->is_tacit = is_tacit;
	add_text(fields, "page", origin->page)->is_tacit = is_tacit;
	if (origin->paused)
		add(fields, "paused", FIELD_FLAG, true)->is_tacit = is_tacit;
	add(fields, "cancelled", FIELD_FLAG, event->cancelled)->is_tacit = !event->cancelled;
}

static void add_status(struct event_fields *fields, const struct panel_status *status)
{
	char *end = fields->layers;

	_Static_assert(2 * LAYER_COUNT <= sizeof(fields->layers), "a digit and a comma for each");
	*end = '\0';
	for (int layer = 0; layer < LAYER_COUNT; layer++)
		if (status->layers & 1u << layer)
			end += sprintf(end, "%s%d", end > fields->layers ? "," : "", layer);
	add(fields, "online", FIELD_FLAG, status->online);
	add_text(fields, "reason", status->reason);
	add(fields, "brightness", FIELD_NUMBER, status->brightness);
	add_text(fields, "power", power_names[status->power]);
	add_text(fields, "idle", idle_stage_names[status->idle]);
	add_text(fields, "mode", display_mode_names[status->mode]);
	add_text(fields, "layers", fields->layers);
}

static void add_value(struct event_fields *fields, const char *text)
{
	size_t size = strlen(text);

	add_text(fields, "value", text)->is_tacit = size > EVENT_VALUE_BYTES_MAX;
	if (size > EVENT_VALUE_BYTES_MAX)
		add(fields, "bytes", FIELD_NUMBER, size);
}

static void add_note(struct event_fields *fields, const struct engine_note *note)
{
	static const char *const stages[] = { [CUE_START] = "start",
					      [CUE_BEGIN] = "begin",
					      [CUE_OWE] = "owe",
					      [CUE_ACT] = "act",
					      [CUE_OVER] = "over" };

	if (*note->panel)
		add_text(fields, "panel", note->panel);
	if (*note->switch_name)
		add_text(fields, "switch", note->switch_name);
	if (*note->state)
		add_text(fields, "state", note->state);
	if (note->kind == NOTE_TRACE)
		add_text(fields, "text", note->text);
	if (note->kind != NOTE_CUE)
		return;
	add_text(fields, "stage", stages[note->stage]);
	if (note->stage == CUE_OWE || note->stage == CUE_ACT)
		add(fields, "action", FIELD_NUMBER, note->action);
}

void event_fields(const struct event *event, const struct session *session,
		  struct event_fields *ret)
{
	ret->count = 0;
	if (event->panel)
		add_text(ret, "panel", event->panel->name);
	if (event->note) {
		add_note(ret, event->note);
	} else if (event->value) {
		add_text(ret, "name", event->value->name);
		if (event->value->text)
			add_value(ret, event->value->text);
	} else if (event->name) {
		add_text(ret, event_name(event), event->name);
	} else if (event->origin) {
		add_gesture(ret, event, session && session_events(session) & EVENTS_WITH_CONTEXT);
	} else if (event->kind == EVENT_STATE) {
		add_text(ret, "state", event->panel->state);
	} else if (event->kind == EVENT_STATUS && event->panel) {
		add_status(ret, &event->panel->status);
	} else if (event->address != 0) {
		add(ret, "address", FIELD_NUMBER, event->address);
	}
	if (session && event->session == session)
		add(ret, "own", FIELD_FLAG, true);
}
