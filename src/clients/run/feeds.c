/* SPDX-License-Identifier: MIT */
#include "run/feeds.h"

#include <inttypes.h>
#include <stdio.h>
#include <sys/queue.h>

#include "base/backoff.h"
#include "base/ini-file.h"
#include "base/log.h"
#include "base/parse.h"
#include "loop/timer.h"
#include "run/plain-text.h"
#include "run/readings.h"

/* For a command with "every", unless that is longer. */
#define PATIENCE_US (10 * US_PER_SECOND)
/* Beyond so many requests, a flood collapses to its last. */
#define UNANSWERED_MAX 16

/* A feed that is retired stays for as long as a job or a reply may still come back to it. */
struct feed {
	LIST_ENTRY(feed) entry;
	struct feeds *feeds;
	struct script_feed source; /* with its own copy of the text */
	char *folder;
	struct buffer origin;
	bool is_document; /* and so takes all of the output, not its first line */
	bool is_retired;

	struct timer timer;
	struct backoff backoff;
	uint64_t begun_us;
	struct process *process;
	bool has_heard;	   /* from that process */
	bool has_answer;   /* and that was more than an empty line */
	bool is_failing;   /* and that has been logged */
	bool is_oversized; /* and that has been logged */

	bool is_reading; /* a job has the next four */
	struct tally tally;
	struct buffer reading;
	int result;
	struct error error;

	struct buffer text;
	bool is_set;
	bool is_unsent;
	uint64_t since_us; /* of the last change that the reading comes after */
	int unanswered;
};

struct feeds {
	struct tools tools;
	LIST_HEAD(, feed) all;
	bool holds_back;
};

static void feed_free(struct feed *feed)
{
	LIST_REMOVE(feed, entry);
	timer_destroy(&feed->timer);
	buffer_clear(&feed->origin);
	buffer_clear(&feed->reading);
	buffer_clear(&feed->text);
	free(feed->source.text);
	free(feed->folder);
	free(feed);
}

static void free_if_finished(struct feed *feed)
{
	if (feed->is_retired && !feed->is_reading && feed->unanswered == 0)
		feed_free(feed);
}

static void send_latest(struct feed *feed);

static void on_sent(UNUSED struct oledd *oledd, int result, UNUSED const void *data,
		    UNUSED size_t size, void *userdata)
{
	struct feed *feed = userdata;

	feed->unanswered--;
	if (result >= 0 && !feed->is_retired)
		send_latest(feed);
	free_if_finished(feed);
}

static void send_now(struct feed *feed)
{
	struct upstream *upstream = feed->feeds->tools.upstream;
	const char *name = feed->source.name;
	char since[24];
	int r;

	feed->is_unsent = false;
	snprintf(since, sizeof(since), "%" PRIu64, feed->since_us);
	if (!feed->is_set)
		r = upstream_send(upstream, OLEDD_LIST("unset", name), OLEDD_LIST("since", since),
				  on_sent, feed, NULL);
	else if (feed->text.size > VALUE_BYTES_MAX)
		r = upstream_send_payload(upstream, OLEDD_LIST("set", name),
					  OLEDD_LIST("owned", "yes", "since", since), &feed->text,
					  on_sent, feed, NULL);
	else
		r = upstream_send(upstream, OLEDD_LIST("set", name, buffer_text(&feed->text)),
				  OLEDD_LIST("owned", "yes", "since", since), on_sent, feed, NULL);
	feed->unanswered += r == 0;
}

static void send_latest(struct feed *feed)
{
	if (feed->is_unsent && !feed->feeds->holds_back && feed->unanswered < UNANSWERED_MAX)
		send_now(feed);
}

/* Whether what has just been read still counts, beside a change that is being carried out. */
static bool admit(struct feed *feed)
{
	return changes_admit_reading(feed->feeds->tools.changes, feed->source.name,
				     feed->source.every_us > 0 ? feed->begun_us : clock_now_us(),
				     &feed->since_us);
}

/* A source that has gone undoes any change, but one that is polled will be asked again. */
static void unset(struct feed *feed)
{
	if (!feed->is_set)
		return;
	if (feed->source.every_us == 0)
		feed->since_us = NEVER;
	else if (!admit(feed))
		return;
	feed->is_set = false;
	feed->is_unsent = true;
	send_latest(feed);
}

static void refuse_oversized(struct feed *feed)
{
	if (!feed->is_oversized)
		journal_line(feed->feeds->tools.journal, LOG_WARNING, buffer_text(&feed->origin),
			     "the value is unset, as its source gives more than %d KiB",
			     (int)(DOCUMENT_BYTES_MAX / KIB));
	feed->is_oversized = true;
	unset(feed);
}

/* Returns the part of @bytes that is the value, as plain text in @copy. */
static char *clean(const struct feed *feed, const char *bytes, size_t size, struct buffer *copy)
{
	char *text;

	size = strnlen(bytes, feed->is_document ? size : MIN(size, VALUE_BYTES_MAX));
	if (buffer_printf(copy, "%.*s", (int)size, bytes) < 0 || !copy->data)
		return NULL;
	text = (char *)copy->data;
	plain_text_make(text, size);
	size = feed->is_document ? strlen(text) : strcspn(text, "\n");
	while (size > 0 && text[size - 1] == '\n')
		size--;
	text[size] = '\0';
	return feed->is_document ? text : ini_trim(text);
}

static void take(struct feed *feed, const char *bytes, size_t size)
{
	AUTO_BUFFER struct buffer copy = { 0 };
	const char *text;
	double number;

	if (feed->is_document && size > DOCUMENT_BYTES_MAX) {
		refuse_oversized(feed);
		return;
	}
	if (!admit(feed))
		return;
	text = clean(feed, bytes, size, &copy);
	buffer_clear(&feed->text);
	if (text && feed->source.has_scale && parse_number(text, &number, NULL) == 0)
		buffer_printf(&feed->text, "%.12g", number * feed->source.scale);
	else if (text)
		buffer_printf(&feed->text, "%s", text);
	feed->is_oversized = false;
	feed->is_set = feed->is_unsent = true;
	send_latest(feed);
}

/* @why is NULL if the shell has logged it. */
static void fail(struct feed *feed, const char *why)
{
	if (why && !feed->is_failing)
		journal_line(feed->feeds->tools.journal, LOG_WARNING, buffer_text(&feed->origin),
			     "%s", why);
	feed->is_failing = true;
	/* "grep -c" and "systemctl is-active" answer, and fail to say so too. */
	if (!feed->has_answer)
		unset(feed);
}

static void wait_for_next(struct feed *feed)
{
	timer_set(&feed->timer, feed->source.every_us > 0
					? feed->begun_us + feed->source.every_us
					: backoff_fail(&feed->backoff, clock_now_us()));
}

static void on_output(const char *bytes, size_t size, void *userdata)
{
	struct feed *feed = userdata;
	bool is_polled = feed->source.every_us > 0;

	if (!is_polled || (!feed->has_heard && strspn(bytes, " \t\r\n") < size)) {
		take(feed, bytes, size);
		feed->has_answer = is_polled;
	}
	feed->has_heard = true;
}

static void on_process_exit(bool succeeded, UNUSED const char *how, void *userdata)
{
	struct feed *feed = userdata;

	feed->process = NULL;
	if (!succeeded)
		fail(feed, NULL);
	else if (feed->source.every_us == 0)
		fail(feed, "the command has ended, and its value with it; one that answers once "
			   "needs \"every\"");
	else if (!feed->has_answer)
		take(feed, "", 0);
	feed->is_failing &= !succeeded || feed->source.every_us == 0;
	wait_for_next(feed);
}

static void start_command(struct feed *feed)
{
	uint64_t every_us = feed->source.every_us;
	enum process_output output = every_us == 0	 ? OUTPUT_LATEST_LINE
				     : feed->is_document ? OUTPUT_WHOLE
							 : OUTPUT_EACH_LINE;

	feed->has_heard = feed->has_answer = false;
	feed->process = shell_start(
		feed->feeds->tools.shell,
		&(struct process_order){ .command = feed->source.text,
					 .folder = feed->folder,
					 .origin = buffer_text(&feed->origin),
					 .quiet = feed->is_failing,
					 .on_output = on_output,
					 .output = output,
					 .output_bytes_max = feed->is_document ? DOCUMENT_BYTES_MAX
									       : VALUE_BYTES_MAX,
					 .on_exit = on_process_exit,
					 .userdata = feed });
	if (!feed->process)
		on_process_exit(false, NULL, feed);
	else if (every_us > 0)
		timer_set_after(&feed->timer, MAX(every_us, PATIENCE_US));
}

static void read_source(void *userdata)
{
	struct feed *feed = userdata;

	buffer_clear(&feed->reading);
	if (feed->source.source == FEED_FILE)
		feed->result = reading_from_file(feed->source.text,
						 feed->is_document ? DOCUMENT_BYTES_MAX : 0,
						 &feed->reading, &feed->error);
	else
		feed->result = reading_from_system(
			&(struct system_question){ .figure = feed->source.figure,
						   .path = feed->source.text,
						   .root = "",
						   .now_us = clock_now_us() },
			&feed->tally, &feed->reading, &feed->error);
}

static void on_read(void *userdata)
{
	struct feed *feed = userdata;

	feed->is_reading = false;
	if (feed->is_retired) {
		free_if_finished(feed);
		return;
	}
	if (feed->result < 0)
		fail(feed, feed->error.message);
	else
		take(feed, buffer_text(&feed->reading), feed->reading.size);
	feed->is_failing = feed->result < 0;
	wait_for_next(feed);
}

static void on_timer(void *userdata)
{
	struct feed *feed = userdata;

	feed->begun_us = clock_now_us();
	if (feed->process) {
		process_kill(TAKE(feed->process));
		fail(feed, "the command did not end in time, and was killed");
		wait_for_next(feed);
	} else if (feed->source.source == FEED_COMMAND) {
		start_command(feed);
	} else {
		feed->is_reading =
			job_start(feed->feeds->tools.jobs, read_source, on_read, feed) == 0;
		if (!feed->is_reading)
			wait_for_next(feed);
	}
}

static void retire(struct feed *feed)
{
	if (feed->process)
		process_kill(TAKE(feed->process));
	timer_set(&feed->timer, NEVER);
	feed->is_retired = true;
	if (feed->is_set) {
		feed->since_us = NEVER;
		feed->is_set = false;
		send_now(feed);
	}
	free_if_finished(feed);
}

static bool wants_document(const struct script *script, const struct script_feed *source)
{
	return script->chart->values[source - script->feeds].format != VALUE_PLAIN;
}

static bool is_same(const struct feed *feed, const struct script *script,
		    const struct script_feed *source)
{
	return !feed->is_retired && strcmp(feed->source.name, source->name) == 0 &&
	       feed->source.source == source->source && feed->source.figure == source->figure &&
	       feed->is_document == wants_document(script, source) &&
	       strcmp(feed->source.text, source->text) == 0 &&
	       feed->source.every_us == source->every_us &&
	       feed->source.has_scale == source->has_scale &&
	       !(feed->source.scale < source->scale || feed->source.scale > source->scale);
}

static struct feed *feed_new(struct feeds *feeds, const struct script *script,
			     const struct script_feed *source)
{
	struct feed *feed = malloc(sizeof(*feed));

	if (!feed)
		return NULL;
	*feed = (struct feed){ .feeds = feeds,
			       .source = *source,
			       .is_document = wants_document(script, source),
			       .folder = strdup(script->folder),
			       .backoff = { US_PER_SECOND, 30 * US_PER_SECOND } };
	feed->source.text = strdup(source->text);
	LIST_INSERT_HEAD(&feeds->all, feed, entry);
	if (!feed->folder || !feed->source.text ||
	    timer_init(&feed->timer, feeds->tools.loop, on_timer, feed) < 0) {
		feed_free(feed);
		return NULL;
	}
	if (source->source == FEED_MQTT)
		topics_listen(feeds->tools.topics, source->text);
	else
		timer_set(&feed->timer, 0);
	return feed;
}

static bool is_kept(const struct feed *feed, const struct script *script)
{
	for (size_t i = 0; i < script->feed_count; i++)
		if (is_same(feed, script, &script->feeds[i]))
			return true;
	return false;
}

static void send_again(struct feeds *feeds)
{
	struct feed *feed;

	feeds->holds_back = false;
	LIST_FOREACH(feed, &feeds->all, entry) {
		feed->is_unsent = feed->is_set && !feed->is_retired;
		send_latest(feed);
	}
}

void feeds_set_script(struct feeds *feeds, const struct script *script)
{
	struct feed *feed, *next;

	for (feed = LIST_FIRST(&feeds->all); feed; feed = next) {
		next = LIST_NEXT(feed, entry);
		if (!feed->is_retired && !is_kept(feed, script))
			retire(feed);
	}
	for (size_t i = 0; i < script->feed_count; i++) {
		const struct script_feed *source = &script->feeds[i];

		if (source->source == FEED_NONE)
			continue;
		LIST_FOREACH(feed, &feeds->all, entry)
			if (is_same(feed, script, source))
				break;
		feed = feed ? feed : feed_new(feeds, script, source);
		if (!feed) {
			log_error("%s:%u: out of memory", script->path, source->line);
			continue;
		}
		buffer_clear(&feed->origin);
		buffer_printf(&feed->origin, "%s:%u", script->path, source->line);
	}
	if (feeds->holds_back)
		send_again(feeds);
}

static bool is_listening(const struct feed *feed)
{
	return !feed->is_retired && feed->source.source == FEED_MQTT;
}

/* An empty message is how a retained one is taken back. */
void feeds_take_message(struct feeds *feeds, const struct broker_message *message)
{
	struct feed *feed;

	LIST_FOREACH(feed, &feeds->all, entry) {
		if (!is_listening(feed) || strcmp(feed->source.text, message->topic) != 0)
			continue;
		if (message->size > 0)
			take(feed, message->payload, message->size);
		else
			unset(feed);
	}
}

void feeds_forget_messages(struct feeds *feeds)
{
	struct feed *feed;

	LIST_FOREACH(feed, &feeds->all, entry)
		if (is_listening(feed))
			unset(feed);
}

void feeds_hold_back(struct feeds *feeds)
{
	feeds->holds_back = true;
}

struct feeds *feeds_new(const struct tools *tools)
{
	struct feeds *feeds = calloc(1, sizeof(*feeds));

	if (feeds)
		feeds->tools = *tools;
	return feeds;
}

void feeds_stop(struct feeds *feeds)
{
	struct feed *feed;

	LIST_FOREACH(feed, &feeds->all, entry) {
		if (feed->process)
			process_abandon(TAKE(feed->process));
		timer_set(&feed->timer, NEVER);
		feed->is_retired = true;
	}
}

void feeds_free(struct feeds *feeds)
{
	for (struct feed *feed = feeds ? LIST_FIRST(&feeds->all) : NULL, *next; feed; feed = next) {
		next = LIST_NEXT(feed, entry);
		feed_free(feed);
	}
	free(feeds);
}
