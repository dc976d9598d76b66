/* SPDX-License-Identifier: MIT */
#include "run/topics.h"

#include <sys/queue.h>

#include "base/cleanup.h"
#include "loop/timer.h"

struct letter {
	STAILQ_ENTRY(letter) entry;
	uint64_t deadline_us;
	char *topic;
	char *payload;
	char *origin;
};

struct topics {
	sd_event *loop;
	struct journal *journal;
	struct topics_handler handler;
	struct script *script;
	struct broker *broker;
	struct script *brokers_script; /* which has its settings */
	STAILQ_HEAD(, letter) waiting;
	size_t waiting_count;
	struct timer timer;
};

static void remove_first(struct topics *topics)
{
	struct letter *letter = STAILQ_FIRST(&topics->waiting);

	STAILQ_REMOVE_HEAD(&topics->waiting, entry);
	topics->waiting_count--;
	free(letter->topic);
	free(letter->payload);
	free(letter->origin);
	free(letter);
}

/* Sends what waits if it can, and drops what is due by @now_us. */
static void settle(struct topics *topics, uint64_t now_us)
{
	const struct letter *letter;

	for (; (letter = STAILQ_FIRST(&topics->waiting)); remove_first(topics)) {
		if (topics->broker && broker_is_connected(topics->broker))
			broker_publish(topics->broker, letter->topic, letter->payload, false);
		else if (letter->deadline_us <= now_us)
			journal_line(topics->journal, LOG_WARNING, letter->origin,
				     "the message is dropped, as the broker is away");
		else
			break;
	}
	timer_set(&topics->timer, letter ? letter->deadline_us : NEVER);
}

static void on_timer(void *userdata)
{
	settle(userdata, clock_now_us());
}

int topics_publish(struct topics *topics, const char *topic, const char *payload,
		   const char *origin, struct error *error)
{
	AUTO_FREE char *own_topic = strdup(topic), *own_payload = strdup(payload),
		       *own_origin = strdup(origin);
	AUTO_FREE struct letter *letter = malloc(sizeof(*letter));

	if (!letter || !own_topic || !own_payload || !own_origin)
		return error_no_memory(error);
	if (topics->waiting_count == MESSAGES_WAITING_MAX)
		return error_set(error, ERROR_BUSY, "%d messages are waiting for the broker",
				 MESSAGES_WAITING_MAX);
	*letter = (struct letter){ .deadline_us = clock_now_us() + MESSAGE_WAIT_US,
				   .topic = TAKE(own_topic),
				   .payload = TAKE(own_payload),
				   .origin = TAKE(own_origin) };
	STAILQ_INSERT_TAIL(&topics->waiting, letter, entry);
	letter = NULL;
	topics->waiting_count++;
	on_timer(topics);
	return 0;
}

/* Whether one of the script's first @count values has the topic. */
static bool has_topic(const struct script *script, size_t count, const char *topic)
{
	for (size_t i = 0; i < count; i++)
		if (script->feeds[i].source == FEED_MQTT &&
		    strcmp(script->feeds[i].text, topic) == 0)
			return true;
	return false;
}

void topics_listen(struct topics *topics, const char *topic)
{
	if (topics->broker)
		broker_subscribe(topics->broker, topic, true);
}

static void on_connected(void *userdata)
{
	struct topics *topics = userdata;
	const struct script_feed *feeds = topics->script->feeds;

	for (size_t i = 0; i < topics->script->feed_count; i++)
		if (feeds[i].source == FEED_MQTT && !has_topic(topics->script, i, feeds[i].text))
			topics_listen(topics, feeds[i].text);
	on_timer(topics);
}

static void on_message(const struct broker_message *message, void *userdata)
{
	const struct topics *topics = userdata;

	topics->handler.message(message, topics->handler.userdata);
}

static void on_lost(void *userdata)
{
	const struct topics *topics = userdata;

	topics->handler.lost(topics->handler.userdata);
}

static void disconnect(struct topics *topics)
{
	settle(topics, NEVER);
	broker_free(TAKE(topics->broker));
	script_unref(TAKE(topics->brokers_script));
}

int topics_prepare(struct script *script, struct error *error)
{
	int r;

	if (!script->broker.options[BROKER_ADDRESS])
		return 0;
	r = broker_load_library(error);
	if (r >= 0)
		r = broker_settings_read_files(&script->broker, "oledd-run", error);
	if (r < 0)
		error_prefix(error, "%s: [mqtt]", script->path);
	return r;
}

void topics_set_script(struct topics *topics, struct script *script)
{
	const struct broker_handler handler = { .connected = on_connected,
						.message = on_message,
						.lost = on_lost,
						.userdata = topics };
	struct script *before = topics->script;

	topics->script = script_ref(script);
	if (topics->broker && !broker_settings_equal(&before->broker, &script->broker)) {
		disconnect(topics);
		on_lost(topics);
	}
	for (size_t i = 0; topics->broker && i < before->feed_count; i++)
		if (before->feeds[i].source == FEED_MQTT &&
		    !has_topic(script, script->feed_count, before->feeds[i].text))
			broker_unsubscribe(topics->broker, before->feeds[i].text);
	script_unref(before);
	if (topics->broker || !script->broker.options[BROKER_ADDRESS])
		return;
	if (broker_new(topics->loop, &script->broker, &handler, &topics->broker) < 0)
		log_error("%s: [mqtt]: out of memory", script->path);
	else
		topics->brokers_script = script_ref(script);
}

struct topics *topics_new(sd_event *loop, struct journal *journal,
			  const struct topics_handler *handler)
{
	AUTO_FREE struct topics *topics = malloc(sizeof(*topics));

	if (!topics)
		return NULL;
	*topics = (struct topics){ .loop = loop, .journal = journal, .handler = *handler };
	STAILQ_INIT(&topics->waiting);
	return timer_init(&topics->timer, loop, on_timer, topics) < 0 ? NULL : TAKE(topics);
}

void topics_free(struct topics *topics)
{
	if (!topics)
		return;
	disconnect(topics);
	script_unref(topics->script);
	timer_destroy(&topics->timer);
	free(topics);
}
