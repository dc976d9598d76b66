/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/queue.h>

#include "parts/part.h"
#include "states/chart.h"

struct engine_note;
struct panel;
struct panel_status;
struct service;
struct session;
struct value;

enum event_kind {
	EVENT_PRESS,
	EVENT_RELEASE,
	EVENT_HOLD,
	EVENT_REPEAT,
	EVENT_STATE,
	EVENT_STATUS, /* without a panel: the configuration was reloaded */
	EVENT_TIMER,
	EVENT_PICTURE,
	EVENT_END,
	EVENT_VALUE, /* these three have no panel */
	EVENT_PAGE,
	EVENT_DECK,
	EVENT_TRACE,
	EVENT_CUE, /* for one runner, which need not subscribe */
	/* The rest are for front ends, not for their clients. */
	EVENT_ADDRESS, /* a state has put up a stored picture, whether or not it can be seen */
	EVENT_PANEL_ADDED,
	EVENT_PANEL_LEAVING,
	EVENT_PAUSE_CHANGED,
	EVENT_ASLEEP, /* every supply is off after service_set_suspended() */
};

#define EVENT_BIT(kind) (1u << (kind))
#define EVENTS_BY_DEFAULT (EVENT_BIT(EVENT_TIMER) - 1)
/* Among a subscriber's EVENT_BIT()s: it always wants to know the press_origin. */
#define EVENTS_WITH_CONTEXT (1u << 31)

/* Of the kinds that clients can subscribe to; ends with NULL. */
extern const char *const event_names[];

/* How things stood when a switch was pressed. */
struct press_origin {
	int layer;
	char state[CHART_NAME_SIZE];
	char page[CHART_NAME_SIZE];
	bool paused;
};

/* Names and values are read from the panel, during the call. */
struct event {
	enum event_kind kind;
	struct panel *panel;
	enum switch_id switch_id;
	const struct press_origin *origin;
	bool cancelled;			   /* a release that no finger made */
	int address;			   /* of a stored picture, or 0 */
	uint64_t time_us;		   /* 0 for now */
	const struct panel_status *before; /* of a panel's EVENT_STATUS */
	const struct value *value;
	const char *name;		/* the page, or the deck's digest */
	const struct engine_note *note; /* of an end, a trace or a cue, in place of the panel */
	const struct session *session;	/* that loaded the deck */
};

/* Of a gesture. */
const char *event_switch_name(const struct event *event);
/* Of one that clients see. */
const char *event_name(const struct event *event);
bool event_is_for(const struct event *event, const struct session *session);

enum field_type {
	FIELD_TEXT,
	FIELD_NUMBER,
	FIELD_FLAG,
};

struct event_field {
	const char *name;
	enum field_type type;
	const char *text;
	unsigned number; /* or flag */
	/* Left out of a line on the socket, where clients exist that match the whole line. */
	bool is_tacit;
};

#define EVENT_FIELDS_MAX 10
/* With each byte escaped, the line must still fit the 16 KiB that liboledd has always read. */
#define EVENT_VALUE_BYTES_MAX (7 * KIB)

struct event_fields {
	struct event_field items[EVENT_FIELDS_MAX];
	size_t count;
	char layers[32]; /* which one of them points to */
};

/* All that an event says beside its kind and its time, the same on every front end. @session is the
 * listener's, or NULL. The texts last as long as the event. */
void event_fields(const struct event *event, const struct session *session,
		  struct event_fields *ret);

/* While it is notified, a listener must not make requests, change a panel or remove a listener. */
struct listener {
	void (*notify)(const struct event *event, void *userdata);
	void *userdata;
	LIST_ENTRY(listener) entry;
};

void service_add_listener(struct service *service, struct listener *listener);
/* Also for one that is all zero, or already removed. */
void listener_remove(struct listener *listener);
void service_emit(struct service *service, struct event event);
