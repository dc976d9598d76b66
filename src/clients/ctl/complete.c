/* SPDX-License-Identifier: MIT */
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

#include "ctl/help.h"
#include "ctl/output.h"

/* A prompt must not hang on a daemon that is stuck. */
#define DAEMON_TIMEOUT_MS 1000

PRINTF_LIKE(2, 3) static void offer(const char *typed, const char *format, ...)
{
	char word[256];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(word, sizeof(word), format, arguments);
	va_end(arguments);
	if (strncmp(word, typed, strlen(typed)) == 0)
		print_line("%s", word);
}

static void offer_options(const char *typed, const struct verb_option *const *options)
{
	for (; *options; options++)
		offer(typed, "--%s", (*options)->name);
}

static void offer_verbs(const char *typed, const char *group)
{
	const char *previous = "";

	for (const struct verb *verb = verbs; verb < verbs + verb_count; verb++) {
		const char *name = group ? verb_in_group(verb, group) : verb->name;
		int length = name ? (int)strcspn(name, " ") : 0;

		if (!name || strncmp(name, previous, length + 1) == 0)
			continue;
		offer(typed, "%.*s", length, name);
		previous = name;
	}
}

static bool reach_daemon(struct ctl *ctl)
{
	if (ctl_connect(ctl) < 0)
		return false;
	oledd_set_timeout(ctl->oledd, DAEMON_TIMEOUT_MS);
	return ctl_status(ctl) == 0;
}

static void offer_panels(struct ctl *ctl, const char *typed, bool with_switches)
{
	for (size_t i = 0; i < ctl_panel_count(ctl); i++) {
		struct ctl_panel panel = ctl_panel_at(ctl, i);
		struct json_object *switches = json_member(panel.json, "switches");

		offer(typed, "%s", panel.name);
		if (!with_switches || (json_length(switches) < 2 && !strchr(typed, ':')))
			continue;
		for (size_t s = 0; s < json_length(switches); s++)
			offer(typed, "%s:%s", panel.name, json_as_text(json_item(switches, s)));
	}
}

static void offer_states(struct ctl *ctl, const char *typed)
{
	AUTO(json_object_put) struct json_object *store = NULL;
	struct json_object *states;

	if (ctl_call_json(ctl, OLEDD_LIST("store", "list"), NULL, NULL, &store) < 0)
		return;
	states = json_member(json_member(store, "deck"), "states");
	for (size_t i = 0; i < json_length(states); i++)
		offer(typed, "%s", json_as_text(json_item(states, i)));
}

static void offer_pattern(struct ctl *ctl, const char *typed, const char *pattern)
{
	if (strncmp(pattern, "PANEL", strlen("PANEL")) == 0 && reach_daemon(ctl))
		offer_panels(ctl, typed, strchr(pattern, ':'));
	if (strcmp(pattern, "STATE") == 0 && reach_daemon(ctl))
		offer_states(ctl, typed);
	if (strcmp(pattern, "FILE") == 0 || strcmp(pattern, "DIR") == 0 ||
	    strcmp(pattern, "PATH") == 0)
		puts(":files");

	while (*pattern && !isupper((unsigned char)*pattern)) {
		int length = (int)strcspn(pattern, "|");

		offer(typed, "%.*s", length, pattern);
		pattern += length + (pattern[length] == '|');
	}
}

void complete_print(char *const *words, size_t count)
{
	__attribute__((cleanup(ctl_clear))) struct ctl ctl = { 0 };
	const struct command *command = &ctl.command;
	const char *typed = count > 0 ? words[count - 1] : "";
	char pattern[PATTERN_SIZE];

	command_parse(&ctl.command, words, count > 0 ? count - 1 : 0, NULL);
	if (command->unfinished) {
		offer_pattern(&ctl, typed, command->unfinished->value);
	} else if (*typed == '-' && !command->options_ended) {
		if (command->verb)
			offer_options(typed, verb_options(command->verb));
		offer_options(typed, global_options);
	} else if (!command->verb) {
		offer_verbs(typed, command->group);
	} else if (verb_argument_pattern(command->verb, command->argument_count, pattern)) {
		offer_pattern(&ctl, typed, pattern);
	}
}
