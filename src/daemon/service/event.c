/* SPDX-License-Identifier: MIT */
#include "service/event.h"

#include "service/panel.h"

const char *const event_names[] = { "press",  "release", "hold",    "repeat", "state",
				    "status", "timer",	 "picture", "end",    "value",
				    "page",   "deck",	 NULL };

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
