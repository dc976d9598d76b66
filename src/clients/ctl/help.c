/* SPDX-License-Identifier: MIT */
#include "ctl/help.h"

#include <stdio.h>

#include "ctl/output.h"

#define SUMMARY_COLUMN 30

static void print_entry(const char *prefix, const char *name, const char *rest, const char *summary)
{
	int width = printf("  %s%s%s%s", prefix, name, rest && *rest ? " " : "", rest ? rest : "");

	if (width > SUMMARY_COLUMN - 2) {
		putchar('\n');
		width = 0;
	}
	printf("%*s%s\n", SUMMARY_COLUMN - width, "", summary);
}

static void print_options(const char *title, const struct verb_option *const *options)
{
	if (*options)
		printf("\n%s:\n", title);
	for (; *options; options++)
		print_entry("--", (*options)->name, (*options)->value, (*options)->summary);
}

static bool is_asked_about(const struct command *command, const struct verb *verb)
{
	if (command->verb)
		return verb == command->verb;
	return !command->group || verb_in_group(verb, command->group);
}

static void print_verb(const struct verb *verb)
{
	printf("Usage: oledctl %s%s%s%s\n\n%s.\n", verb->name, *verb->arguments ? " " : "",
	       verb->arguments, verb->options[0] ? " [OPTION...]" : "", verb->summary);
	if (verb->details)
		printf("\n%s\n", verb->details);
	print_options("Options", verb_options(verb));
}

static void print_verbs(const struct command *command)
{
	puts("Usage: oledctl VERB [ARGUMENT...] [OPTION...]\n\n"
	     "Controls the OLED keys and panels of oledd.\n\nVerbs:");
	for (const struct verb *verb = verbs; verb < verbs + verb_count; verb++)
		if (is_asked_about(command, verb))
			print_entry("", verb->name, verb->arguments, verb->summary);
	print_options("Options of every verb", global_options);
	puts("\nA FILE of \"-\" is standard input or output. Colours are #rgb, #rrggbb or names;\n"
	     "times have a unit, as in 250ms. See \"oledctl VERB --help\" and oledctl(1).");
}

static struct json_object *describe_options(const struct verb_option *const *options)
{
	struct json_object *list = json_object_new_array();

	for (; *options; options++) {
		struct json_object *entry = json_object_new_object();

		json_set_text(entry, "name", (*options)->name);
		json_set_text(entry, "value", (*options)->value);
		json_set_text(entry, "summary", (*options)->summary);
		json_object_array_add(list, entry);
	}
	return list;
}

static void describe_verbs(struct ctl *ctl)
{
	struct json_object *list = json_object_new_array();

	for (const struct verb *verb = verbs; verb < verbs + verb_count; verb++) {
		struct json_object *entry;

		if (!is_asked_about(&ctl->command, verb))
			continue;
		entry = json_object_new_object();
		json_set_text(entry, "name", verb->name);
		json_set_text(entry, "arguments", verb->arguments);
		json_set_text(entry, "summary", verb->summary);
		json_object_object_add(entry, "options", describe_options(verb_options(verb)));
		json_object_array_add(list, entry);
	}
	json_object_object_add(ctl->result, "verbs", list);
	json_object_object_add(ctl->result, "options", describe_options(global_options));
}

void help_print(struct ctl *ctl)
{
	if (ctl->command.json)
		describe_verbs(ctl);
	else if (ctl->command.verb)
		print_verb(ctl->command.verb);
	else
		print_verbs(&ctl->command);
}
