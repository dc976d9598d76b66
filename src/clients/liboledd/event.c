/* SPDX-License-Identifier: MIT */
#include "base/words.h"
#include "liboledd/connection.h"

struct oledd_event {
	struct words words;
};

void oledd_on_event(struct oledd *oledd, oledd_event_fn on_event, void *userdata)
{
	oledd->on_event = on_event;
	oledd->event_userdata = userdata;
}

void event_deliver(struct oledd *oledd, char *line)
{
	struct oledd_event event;

	/* If a later daemon sends more fields than fit, the first ones are still of use. */
	words_split(line, &event.words, NULL);
	if (oledd->on_event && event.words.argument_count > 0)
		oledd->on_event(oledd, &event, oledd->event_userdata);
}

const char *oledd_event_kind(const struct oledd_event *event)
{
	return event->words.arguments[0];
}

const char *oledd_event_field(const struct oledd_event *event, const char *name)
{
	return words_option(&event->words, name);
}

const char *oledd_event_field_name(const struct oledd_event *event, size_t index)
{
	return index < event->words.option_count ? event->words.options[index].name : NULL;
}
