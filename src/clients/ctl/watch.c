/* SPDX-License-Identifier: MIT */
#include <limits.h>
#include <poll.h>
#include <time.h>

#include "base/clock.h"
#include "base/ini-file.h"
#include "base/parse.h"
#include "base/words.h"
#include "ctl/output.h"

static const char *const kinds[] = {
	"press",   "release", "hold",  "repeat", "state", "status", "timer",
	"picture", "end",     "value", "page",	 "deck",  "trace",  NULL,
};

#define FIRST_UNUSUAL_KIND 6
#define RETRY_US (100 * US_PER_MS)

struct watch {
	struct ctl *ctl;
	unsigned wanted; /* 1 << the index in kinds[] for each; 0 for whatever comes */
	void (*print)(const struct oledd_event *event);
	bool outlasts_daemon; /* once it has had one, also without --follow */
	int limit;	      /* 0 for none */
	int64_t count;
	bool overflowed;
	bool said_absence;
};

static int parse_kinds(struct ctl *ctl, const char *list, unsigned *ret)
{
	AUTO_FREE char *copy = strdup(list);
	char *rest = copy;
	int index;

	if (!copy)
		return error_no_memory(&ctl->error);
	while (rest) {
		if (parse_choice(ini_next_item(&rest, false), kinds, &index, &ctl->error) < 0)
			return ctl_misuse(ctl, "--events: %s", ctl->error.message);
		*ret |= 1u << index;
	}
	return 0;
}

static bool is_asked_for(const struct watch *watch, const char *kind)
{
	int index;

	return parse_choice(kind, kinds, &index, NULL) == 0 && watch->wanted & 1u << index;
}

static bool is_finished(const struct watch *watch)
{
	return watch->limit > 0 && watch->count >= watch->limit;
}

static void set_numbers(struct json_object *array, const char *list)
{
	for (; *list; list += strspn(list, ",")) {
		json_append(array, json_object_new_int64(strtoll(list, NULL, 10)));
		list += strcspn(list, ",");
	}
}

/* By name, because a panel or a state may be called "1" or "yes". */
static void set_field(struct json_object *json, const char *name, const char *value)
{
	static const char *const numbers[] = {
		"time", "seq", "brightness", "address", "layer", NULL
	};
	int index;

	if (parse_choice(name, numbers, &index, NULL) == 0)
		json_set_int(json, name, strtoll(value, NULL, 10));
	else if (strcmp(name, "online") == 0 || strcmp(name, "cancelled") == 0)
		json_set_flag(json, name, strcmp(value, "yes") == 0);
	else if (strcmp(name, "layers") == 0)
		set_numbers(json_set(json, name, json_object_new_array()), value);
	else
		json_set_text(json, name, value);
}

static void print_event_as_json(const struct oledd_event *event)
{
	AUTO(json_object_put) struct json_object *json = json_object_new_object();
	const char *name;

	json_set_text(json, "event", oledd_event_kind(event));
	for (size_t i = 0; (name = oledd_event_field_name(event, i)); i++)
		set_field(json, name, oledd_event_field(event, name));
	print_json(json);
}

static void print_event_as_words(const struct oledd_event *event)
{
	AUTO_BUFFER struct buffer line = { 0 };
	const char *name;

	words_append(&line, oledd_event_kind(event));
	for (size_t i = 0; (name = oledd_event_field_name(event, i)); i++)
		words_append_option(&line, name, oledd_event_field(event, name));
	print_line("%s", buffer_text(&line));
}

static void print_trace(const struct oledd_event *event)
{
	const char *panel = oledd_event_field(event, "panel"),
		   *text = oledd_event_field(event, "text");
	struct timespec now;
	struct tm local = { 0 };

	clock_gettime(CLOCK_REALTIME, &now);
	localtime_r(&now.tv_sec, &local);
	print_line("%02d:%02d:%02d.%03d %s%s%s", local.tm_hour, local.tm_min, local.tm_sec,
		   (int)(now.tv_nsec / 1000000), panel ? panel : "", panel ? ": " : "",
		   text ? text : "");
}

static void on_event(UNUSED struct oledd *oledd, const struct oledd_event *event, void *userdata)
{
	const char *kind = oledd_event_kind(event), *panel = oledd_event_field(event, "panel");
	struct watch *watch = userdata;

	if (strcmp(kind, "overflow") == 0) {
		watch->overflowed = true;
		return;
	}
	if (is_finished(watch) || (watch->wanted && !is_asked_for(watch, kind)) ||
	    (panel && !ctl_selects_panel(watch->ctl, panel)))
		return;
	if (watch->ctl->command.json)
		print_event_as_json(event);
	else
		watch->print(event);
	watch->count++;
}

static int subscribe(struct watch *watch)
{
	const char *words[ARRAY_SIZE(kinds) + 2] = { "subscribe" };
	size_t count = 1;

	for (size_t i = FIRST_UNUSUAL_KIND; kinds[i]; i++)
		if (watch->wanted & 1u << i)
			words[count++] = kinds[i];
	if (ctl_option(watch->ctl, "context"))
		words[count] = "context";
	oledd_on_event(watch->ctl->oledd, on_event, watch);
	return ctl_call(watch->ctl, words, NULL, NULL, NULL);
}

static int time_out(const struct watch *watch)
{
	if (watch->limit == 0)
		return 0;
	return error_set(&watch->ctl->error, ERROR_TIMEOUT, "only %d of %d events came within %s",
			 (int)watch->count, watch->limit, ctl_option(watch->ctl, "timeout"));
}

static int follow(struct watch *watch, uint64_t deadline_us)
{
	struct ctl *ctl = watch->ctl;
	/* A pipe reports that its reader has gone without being asked: "watch | head -1" ends. */
	struct pollfd fds[] = {
		{ oledd_get_fd(ctl->oledd), oledd_get_events(ctl->oledd) },
		{ STDOUT_FILENO, 0 },
	};

	while (!is_finished(watch) && !fds[1].revents) {
		uint64_t now_us = clock_now_us();
		int r;

		if (watch->overflowed)
			return error_set(
				&ctl->error, ERROR_BUSY,
				"events were lost, because the output was not read in time");
		if (now_us >= deadline_us)
			return time_out(watch);
		poll(fds, ARRAY_SIZE(fds),
		     (int)MIN((deadline_us - now_us) / US_PER_MS + 1, INT_MAX));
		r = ctl_check(ctl, oledd_dispatch(ctl->oledd, 0));
		if (r >= 0)
			r = output_flush(ctl);
		if (r < 0)
			return r;
	}
	return 0;
}

static int connect_and_follow(struct watch *watch, uint64_t deadline_us)
{
	struct ctl *ctl = watch->ctl;
	int r = ctl_connect(ctl);

	if (r == 0)
		r = subscribe(watch);
	/* Once: a panel that a restart has taken away may come back. */
	if (r == 0 && !ctl->result_printed)
		r = ctl_check_panel_arguments(ctl);
	if (r < 0)
		return r;
	ctl->result_printed = true;
	watch->said_absence = false;
	return follow(watch, deadline_us);
}

static bool daemon_is_away(const struct ctl *ctl)
{
	return ctl->error.code == ERROR_OFFLINE || strcmp(ctl->daemon_code, "Disconnected") == 0;
}

static int keep_watch(struct watch *watch, const char *events)
{
	struct ctl *ctl = watch->ctl;
	uint64_t deadline_us = clock_add(clock_now_us(), ctl_time_option(ctl, "timeout", NEVER));
	int r = events ? parse_kinds(ctl, events, &watch->wanted) : 0;

	if (r < 0)
		return r;
	while ((r = connect_and_follow(watch, deadline_us)) < 0 && daemon_is_away(ctl) &&
	       (ctl_option(ctl, "follow") || (watch->outlasts_daemon && ctl->result_printed))) {
		if (!watch->said_absence)
			print_note("oledctl: the daemon is away; waiting for it");
		watch->said_absence = true;
		oledd_close(TAKE(ctl->oledd));
		*ctl->daemon_code = '\0';
		if (poll(&(struct pollfd){ STDOUT_FILENO }, 1, RETRY_US / US_PER_MS) > 0)
			return 0;
		if (clock_now_us() >= deadline_us)
			return time_out(watch);
	}
	return r;
}

int verb_watch(struct ctl *ctl)
{
	return keep_watch(&(struct watch){ .ctl = ctl,
					   .print = print_event_as_words,
					   .limit = ctl_number_option(ctl, "count", 0) },
			  ctl_option(ctl, "events"));
}

int verb_trace(struct ctl *ctl)
{
	return keep_watch(
		&(struct watch){ .ctl = ctl, .print = print_trace, .outlasts_daemon = true },
		"trace");
}
