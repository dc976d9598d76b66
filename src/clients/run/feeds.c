/* SPDX-License-Identifier: MIT */
#include "run/feeds.h"

#include <stdio.h>
#include <sys/queue.h>

#include "base/backoff.h"
#include "base/ini-file.h"
#include "base/log.h"
#include "base/parse.h"
#include "base/unicode.h"
#include "loop/timer.h"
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
	bool is_retired;

	struct timer timer;
	struct backoff backoff;
	uint64_t begun_us;
	bool is_failing; /* and that has been logged */
	struct process *process;
	bool has_heard; /* from that process */

	bool is_reading; /* a job has the next four */
	struct cpu_times times;
	struct buffer reading;
	int result;
	struct error error;

	bool is_set;
	char text[VALUE_BYTES_MAX + 1];
	bool is_unsent;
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

static void send_latest(struct feed *feed)
{
	struct upstream *upstream = feed->feeds->tools.upstream;

	if (!feed->is_unsent || feed->feeds->holds_back || feed->unanswered == UNANSWERED_MAX)
		return;
	feed->is_unsent = false;
	if (feed->is_set)
		feed->unanswered +=
			upstream_send(upstream, OLEDD_LIST("set", feed->source.name, feed->text),
				      OLEDD_LIST("owned", "yes"), on_sent, feed, NULL) == 0;
	else
		feed->unanswered += upstream_send(upstream, OLEDD_LIST("unset", feed->source.name),
						  NULL, on_sent, feed, NULL) == 0;
}

/* @line is NULL if the source has gone. */
static void take(struct feed *feed, const char *line)
{
	char copy[VALUE_BYTES_MAX + 1], *text;
	double number;

	if (!line && !feed->is_set)
		return;
	snprintf(copy, sizeof(copy), "%s", line ? line : "");
	copy[strcspn(copy, "\r")] = '\0';
	text = ini_trim(copy);
	utf8_make_printable(text);
	if (feed->source.has_scale && parse_number(text, &number, NULL) == 0)
		snprintf(feed->text, sizeof(feed->text), "%.12g", number * feed->source.scale);
	else
		snprintf(feed->text, sizeof(feed->text), "%s", text);
	feed->is_set = line != NULL;
	feed->is_unsent = true;
	send_latest(feed);
}

/* @why is NULL if the shell has logged it. */
static void fail(struct feed *feed, const char *why)
{
	if (why && !feed->is_failing)
		journal_line(feed->feeds->tools.journal, LOG_WARNING, buffer_text(&feed->origin),
			     "%s", why);
	feed->is_failing = true;
	take(feed, NULL);
}

static void wait_for_next(struct feed *feed)
{
	timer_set(&feed->timer, feed->source.every_us > 0
					? feed->begun_us + feed->source.every_us
					: backoff_fail(&feed->backoff, clock_now_us()));
}

static void on_line(const char *line, void *userdata)
{
	struct feed *feed = userdata;

	if (!feed->has_heard || feed->source.every_us == 0)
		take(feed, line);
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
	else if (!feed->has_heard)
		take(feed, "");
	feed->is_failing &= !succeeded || feed->source.every_us == 0;
	wait_for_next(feed);
}

static void start_command(struct feed *feed)
{
	uint64_t every_us = feed->source.every_us;

	feed->has_heard = false;
	feed->process = shell_start(feed->feeds->tools.shell,
				    &(struct process_order){ .command = feed->source.text,
							     .folder = feed->folder,
							     .origin = buffer_text(&feed->origin),
							     .quiet = feed->is_failing,
							     .on_line = on_line,
							     .wants_first_line = every_us > 0,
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
	AUTO_BUFFER struct buffer path = { 0 };

	buffer_clear(&feed->reading);
	buffer_printf(&path, "%s%s", *feed->source.text == '/' ? "" : feed->folder,
		      feed->source.text);
	feed->result = feed->source.source == FEED_FILE
			       ? reading_from_file(buffer_text(&path), &feed->reading, &feed->error)
			       : reading_from_system(feed->source.figure, &feed->times,
						     &feed->reading, &feed->error);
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
		take(feed, buffer_text(&feed->reading));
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
	if (feed->is_set)
		upstream_send(feed->feeds->tools.upstream, OLEDD_LIST("unset", feed->source.name),
			      NULL, NULL, NULL, NULL);
	free_if_finished(feed);
}

static bool is_same(const struct feed *feed, const struct script_feed *source)
{
	return !feed->is_retired && strcmp(feed->source.name, source->name) == 0 &&
	       feed->source.source == source->source &&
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
			       .folder = strdup(script->folder),
			       .backoff = { US_PER_SECOND, 30 * US_PER_SECOND } };
	feed->source.text = strdup(source->text);
	LIST_INSERT_HEAD(&feeds->all, feed, entry);
	if (!feed->folder || !feed->source.text ||
	    timer_init(&feed->timer, feeds->tools.loop, on_timer, feed) < 0) {
		feed_free(feed);
		return NULL;
	}
	timer_set(&feed->timer, 0);
	return feed;
}

static bool is_kept(const struct feed *feed, const struct script *script)
{
	for (size_t i = 0; i < script->feed_count; i++)
		if (is_same(feed, &script->feeds[i]))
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
			if (is_same(feed, source))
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
