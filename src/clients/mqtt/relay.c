/* SPDX-License-Identifier: MIT */
#include "mqtt/relay.h"

#include <stdio.h>

#include "base/log.h"
#include "base/parse.h"
#include "bridge/queue.h"
#include "bridge/upstream.h"
#include "loop/timer.h"
#include "mqtt/discovery.h"
#include "mqtt/gesture.h"
#include "mqtt/retained.h"

/* Home Assistant asks for a pause after its birth message. */
#define BIRTH_DELAY_US (500 * US_PER_MS)

struct relay {
	const struct naming *naming;
	struct broker *broker;
	struct upstream *upstream;
	struct command_queue *queue;

	uint64_t connected_us;	     /* to the broker */
	struct json_object *held;    /* see retained.h */
	struct json_object *buttons; /* see gesture.h */
	struct timer birth_timer;
	bool daemon_lost;
	bool lacks_values; /* the daemon or the broker is new */
	/* The reply to "values", kept current by events; NULL until there is one for this deck. */
	struct json_object *values;
	bool missed_a_value; /* it was too long for its event */

	struct timer report_timer;
	size_t report_count; /* since that timer started */
};

static void publish_json(struct relay *relay, const char *topic, struct json_object *object)
{
	broker_publish(relay->broker, topic, json_compact(object), false);
}

static void publish_failure(struct relay *relay, const char *topic, const struct error *error)
{
	AUTO(json_object_put) struct json_object *report = json_object_new_object();

	log_warning("%s: %s", topic, error->message);
	if (!report)
		return;
	json_set_text(report, "topic", topic);
	json_set_text(report, "code", error_code_name(error->code));
	json_set_text(report, "message", error->message);
	publish_json(relay, board_topic(relay->naming, "error").text, report);
}

static void report_failure(struct relay *relay, const char *topic, const struct error *error)
{
	if (relay->report_count++ == 0)
		timer_set_after(&relay->report_timer, US_PER_SECOND);
	if (relay->report_count <= REPORTS_PER_SECOND_MAX)
		publish_failure(relay, topic, error);
}

static void report_the_rest(void *userdata)
{
	struct relay *relay = userdata;
	struct error error;

	if (relay->report_count > REPORTS_PER_SECOND_MAX) {
		error_format(&error, ERROR_BUSY, "%zu more messages failed",
			     relay->report_count - REPORTS_PER_SECOND_MAX);
		publish_failure(relay, relay->naming->prefix, &error);
	}
	relay->report_count = 0;
}

/* A panel may be called "value", and its topics were there first. */
static bool takes_values(const struct relay *relay)
{
	struct json_object *panels = json_member(upstream_status(relay->upstream), "panels");

	for (size_t i = 0; i < json_length(panels); i++)
		if (strcasecmp(json_text(json_item(panels, i), "name"), "value") == 0)
			return false;
	return true;
}

static void settle(struct relay *relay)
{
	struct json_object *status = upstream_status(relay->upstream);
	struct json_object *panels = json_member(status, "panels");
	AUTO(json_object_put) struct json_object *wanted = json_object_new_object();
	struct topic status_topic = board_topic(relay->naming, "status");

	/* The panels stay as they were last seen: a restart must not delete their entities. */
	if (!status || !wanted) {
		retained_set(relay->broker, relay->held, status_topic.text, "offline");
		return;
	}
	for (size_t i = 0; i < json_length(panels); i++)
		topics_add_panel(relay->naming, json_item(panels, i), wanted);
	topics_add_deck(relay->naming, json_text(status, "page"),
			takes_values(relay) ? json_member(relay->values, "declared") : NULL,
			json_member(relay->values, "values"), wanted);
	/* Last, so that whoever sees it finds the rest in place. */
	json_set_text(wanted, status_topic.text, "online");
	retained_settle(relay->broker, relay->held, wanted);
}

static void on_values(UNUSED struct oledd *oledd, int result, const void *data, UNUSED size_t size,
		      void *userdata)
{
	struct relay *relay = userdata;
	struct json_object *values = result < 0 ? NULL : json_tokener_parse(data);

	if (!values)
		return;
	json_object_put(relay->values);
	relay->values = values;
	relay->missed_a_value = false;
	settle(relay);
}

static void on_daemon_status(void *userdata)
{
	struct relay *relay = userdata;

	if (relay->daemon_lost)
		log_info("the daemon is back");
	relay->daemon_lost = false;
	if (relay->lacks_values && takes_values(relay))
		broker_fetch_retained(relay->broker,
				      board_topic(relay->naming, "value/+/set").text);
	relay->lacks_values = false;
	if (relay->values && !relay->missed_a_value)
		settle(relay);
	else
		upstream_send(relay->upstream, OLEDD_LIST("values"), NULL, on_values, relay, NULL);
}

static void on_daemon_lost(const char *why, void *userdata)
{
	struct relay *relay = userdata;

	log_warning("%s; waiting for it", why);
	relay->daemon_lost = relay->lacks_values = true;
	json_object_put(TAKE(relay->values));
	settle(relay);
}

static void publish_gesture(struct relay *relay, const struct oledd_event *event)
{
	uint64_t time_us = strtoull(event_text(event, "time"), NULL, 10);
	const char *panel = event_text(event, "panel");
	struct topic button = button_topic(relay->naming, panel, event_text(event, "switch"));
	const char *button_type = gesture_follow_button(relay->buttons, button.text, event);
	AUTO(json_object_put) struct json_object *message = gesture_describe(event);

	/* It may have waited in the daemon's socket while this process could not run. */
	if (!message || time_us < relay->connected_us ||
	    clock_add(time_us, GESTURE_AGE_MAX_US) < clock_now_us())
		return;
	publish_json(relay, panel_topic(relay->naming, panel, "event").text, message);
	if (!button_type)
		return;
	json_set_text(message, "event_type", button_type);
	publish_json(relay, button.text, message);
}

/* A value may change often, so this does not go through the status and every other topic. */
static void publish_value(struct relay *relay, const char *name, const char *text)
{
	if (!json_member(json_member(relay->values, "declared"), name))
		return;
	json_set_text(json_member(relay->values, "values"), name, text);
	if (takes_values(relay))
		retained_set(relay->broker, relay->held, value_topic(relay->naming, name).text,
			     text);
}

static void on_daemon_event(const struct oledd_event *event, void *userdata)
{
	struct relay *relay = userdata;
	const char *kind = oledd_event_kind(event);
	int index;

	if (parse_choice(kind, gesture_kinds, &index, NULL) == 0) {
		publish_gesture(relay, event);
		return;
	}
	if (strcmp(kind, "value") == 0 && oledd_event_field(event, "bytes")) {
		relay->missed_a_value = true;
	} else if (strcmp(kind, "value") == 0) {
		publish_value(relay, event_text(event, "name"), event_text(event, "value"));
		return;
	}
	if (strcmp(kind, "deck") == 0)
		json_object_put(TAKE(relay->values));
	/* Not left to the status, which would miss a state that is soon over. */
	if (strcmp(kind, "state") == 0)
		retained_set(relay->broker, relay->held,
			     panel_topic(relay->naming, event_text(event, "panel"), "state").text,
			     event_text(event, "state"));
	upstream_refresh(relay->upstream);
}

static void on_broker_connected(void *userdata)
{
	struct relay *relay = userdata;
	const struct naming *naming = relay->naming;

	relay->connected_us = clock_now_us();
	relay->lacks_values = true;
	broker_subscribe(relay->broker, board_topic(naming, "page/set").text, false);
	broker_subscribe(relay->broker, panel_topic(naming, "+", "+/set").text, false);
	broker_subscribe(relay->broker, panel_topic(naming, "+", "info").text, true);
	broker_subscribe(relay->broker, board_topic(naming, "deck").text, true);
	if (naming->discovery_prefix)
		broker_subscribe(relay->broker, discovery_birth_topic(naming).text, false);
	retained_doubt(relay->held, "");
	/* At the start, the daemon's first answer may still be on its way. */
	if (upstream_status(relay->upstream))
		upstream_refresh(relay->upstream);
	else if (relay->daemon_lost)
		settle(relay);
}

static void on_command_done(const struct command *command, void *userdata)
{
	struct relay *relay = userdata;
	char levels[128];

	if (command->result >= 0)
		return;
	if (command->kind == COMMAND_PAGE)
		snprintf(levels, sizeof(levels), "page/set");
	else if (command->kind == COMMAND_VALUE)
		snprintf(levels, sizeof(levels), "value/%s/set", command->panel);
	else
		snprintf(levels, sizeof(levels), "%s/%s/set", command->panel,
			 command_names[command->kind]);
	report_failure(relay, board_topic(relay->naming, levels).text, &command->error);
}

static int submit(struct relay *relay, enum command_kind kind, const char *subject,
		  const struct broker_message *message, struct error *error)
{
	AUTO(command_free) struct command *command = NULL;
	int r = command_check_size(kind, message->size, error);

	if (r < 0)
		return r;
	command = command_new(kind, subject);
	if (!command || buffer_append(&command->payload, message->payload, message->size) < 0)
		return error_no_memory(error);
	command->done = on_command_done;
	command->userdata = relay;
	command_queue_submit(relay->queue, TAKE(command));
	return 0;
}

static int take_command(struct relay *relay, const char *panel, const char *name,
			const struct broker_message *message, struct error *error)
{
	int kind, r;

	/* While the daemon is away, retained values wait with the broker. */
	if (strcmp(panel, "value") == 0 && takes_values(relay))
		return message->stale && relay->lacks_values
			       ? 0
			       : submit(relay, COMMAND_VALUE, name, message, error);
	if (message->stale)
		return 0;
	r = parse_choice(name, command_names, &kind, error);
	if (r < 0)
		return r;
	if (!is_panel_name(panel))
		return error_set(error, ERROR_UNKNOWN_PANEL, "no panel can have such a name");
	return submit(relay, kind, panel, message, error);
}

/* An earlier run's "info" tells which topics it left, for a panel that may have gone since. */
static void take_info(struct relay *relay, const char *panel, const struct broker_message *message)
{
	AUTO_FREE char *text = strndup(message->payload, MIN(message->size, INFO_BYTES_MAX));
	AUTO(json_object_put) struct json_object *info = text ? json_tokener_parse(text) : NULL;
	AUTO(json_object_put) struct json_object *topics = json_object_new_object();

	if (!topics || strcmp(json_text(info, "name"), panel) != 0 ||
	    !json_member(info, "pixel_aspect") ||
	    json_object_object_length(relay->held) >= RETAINED_TOPICS_MAX)
		return;
	topics_add_panel(relay->naming, info, topics);
	retained_suspect(relay->held, topics);
	upstream_refresh(relay->upstream);
}

/* The same for a deck that may have been replaced since. */
static void take_deck(struct relay *relay, const struct broker_message *message)
{
	AUTO_FREE char *text = strndup(message->payload, MIN(message->size, DECK_INFO_BYTES_MAX));
	AUTO(json_object_put) struct json_object *info = text ? json_tokener_parse(text) : NULL;
	AUTO(json_object_put) struct json_object *topics = json_object_new_object();

	if (!topics || !json_member(info, "values"))
		return;
	topics_add_deck(relay->naming, "any", json_member(info, "values"), NULL, topics);
	if (json_object_object_length(relay->held) + json_object_object_length(topics) >
	    RETAINED_TOPICS_MAX)
		return;
	retained_suspect(relay->held, topics);
	upstream_refresh(relay->upstream);
}

static bool is_birth(const struct relay *relay, const struct broker_message *message)
{
	return relay->naming->discovery_prefix &&
	       strcmp(message->topic, discovery_birth_topic(relay->naming).text) == 0 &&
	       message->size == strlen("online") &&
	       memcmp(message->payload, "online", message->size) == 0;
}

static void announce_again(void *userdata)
{
	struct relay *relay = userdata;

	retained_doubt(relay->held, relay->naming->discovery_prefix);
	upstream_refresh(relay->upstream);
}

static void on_broker_message(const struct broker_message *message, void *userdata)
{
	struct relay *relay = userdata;
	struct topic start = board_topic(relay->naming, "");
	AUTO_FREE char *levels = NULL;
	char *rest, *panel, *name;
	struct error error;
	int r = 0;

	if (is_birth(relay, message))
		timer_set_no_later(&relay->birth_timer, clock_now_us() + BIRTH_DELAY_US);
	if (strncmp(message->topic, start.text, strlen(start.text)) != 0)
		return;
	levels = strdup(message->topic + strlen(start.text));
	rest = levels;
	panel = strsep(&rest, "/");
	name = strsep(&rest, "/");
	if (name && !rest && strcmp(name, "info") == 0)
		take_info(relay, panel, message);
	else if (strcmp(message->topic + strlen(start.text), "deck") == 0 && message->size > 0)
		take_deck(relay, message);
	else if (name && !rest && strcmp(panel, "page") == 0 && strcmp(name, "set") == 0 &&
		 !message->stale)
		r = submit(relay, COMMAND_PAGE, "", message, &error);
	else if (rest && strcmp(rest, "set") == 0)
		r = take_command(relay, panel, name, message, &error);
	if (r < 0)
		report_failure(relay, message->topic, &error);
}

static int start(struct relay *relay, sd_event *loop, const char *socket_path,
		 const struct broker_settings *settings)
{
	static const char *const subscription[] = { "subscribe", "value", "page", "deck", NULL };
	const struct upstream_handler daemon = { .status = on_daemon_status,
						 .event = on_daemon_event,
						 .lost = on_daemon_lost,
						 .userdata = relay,
						 .subscription = subscription };
	const struct broker_handler broker = { .connected = on_broker_connected,
					       .message = on_broker_message,
					       .userdata = relay };
	int r;

	relay->held = json_object_new_object();
	relay->buttons = json_object_new_object();
	r = relay->held && relay->buttons
		    ? timer_init(&relay->birth_timer, loop, announce_again, relay)
		    : -ENOMEM;
	if (r >= 0)
		r = timer_init(&relay->report_timer, loop, report_the_rest, relay);
	if (r >= 0)
		r = command_queue_new(loop, socket_path, &relay->queue);
	if (r >= 0)
		r = upstream_new(loop, socket_path, &daemon, &relay->upstream);
	return r < 0 ? r : broker_new(loop, settings, &broker, &relay->broker);
}

int relay_run(sd_event *loop, const char *socket_path, const struct naming *naming,
	      const struct broker_settings *settings)
{
	struct relay relay = { .naming = naming };
	int r = start(&relay, loop, socket_path, settings);

	if (r >= 0)
		r = sd_event_loop(loop);
	command_queue_free(relay.queue);
	upstream_free(relay.upstream);
	broker_free(relay.broker);
	timer_destroy(&relay.birth_timer);
	timer_destroy(&relay.report_timer);
	json_object_put(relay.held);
	json_object_put(relay.buttons);
	json_object_put(relay.values);
	return r;
}
