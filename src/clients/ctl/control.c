/* SPDX-License-Identifier: MIT */
#include <stdio.h>

#include "base/words.h"
#include "ctl/output.h"
#include "deck/board.h"

/* The request that has the words of the command line. */
struct request_words {
	char verb[32];
	const char *words[WORDS_MAX + 2];
	struct request_options options;
};

static void request_from_command(const struct ctl *ctl, struct request_words *request)
{
	char *rest = request->verb;
	size_t count = 0;

	*request = (struct request_words){ .options = ctl_request_options(ctl) };
	snprintf(request->verb, sizeof(request->verb), "%s", ctl->command.verb->name);
	while (rest)
		request->words[count++] = strsep(&rest, " ");
	/* One word too many is enough to have the request refused. */
	for (size_t i = 0; i < ctl->command.argument_count && count <= WORDS_MAX; i++)
		request->words[count++] = ctl->command.arguments[i];
}

int verb_forward(struct ctl *ctl)
{
	struct request_words request;

	request_from_command(ctl, &request);
	return ctl_call_and_sync(ctl, ctl->command.arguments[0], request.words,
				 request.options.list, NULL);
}

int verb_forward_to_all(struct ctl *ctl)
{
	struct request_words request;
	int r;

	request_from_command(ctl, &request);
	r = ctl_call(ctl, request.words, request.options.list, NULL, NULL);
	return r < 0 ? r : ctl_sync_online(ctl);
}

/* Not synced: its purpose may be to take the panel offline. */
int verb_simulate(struct ctl *ctl)
{
	struct request_words request;

	request_from_command(ctl, &request);
	return ctl_call(ctl, request.words, NULL, NULL, NULL);
}

int verb_sync(struct ctl *ctl)
{
	return ctl_call(ctl, OLEDD_LIST("sync", ctl->command.arguments[0]), NULL, NULL, NULL);
}

/* A setting has the same name as a verb, as a request and in the status. */
int verb_setting(struct ctl *ctl)
{
	const char *name = ctl->command.verb->name;
	struct ctl_panel panel;
	int r;

	if (ctl->command.argument_count > 1)
		return verb_forward(ctl);
	r = ctl_find_panel(ctl, ctl->command.arguments[0], &panel);
	if (r < 0 && ctl_find_panels(ctl, ctl->command.arguments[0], &(panel_set){ 0 }) == 0)
		return ctl_misuse(
			ctl,
			"give a value to set, or one panel to print; \"oledctl status\" shows all");
	if (r < 0)
		return r;
	json_object_object_add(ctl->result, name, json_object_get(json_member(panel.json, name)));
	if (!ctl->command.json)
		print_line("%s", json_text(panel.json, name));
	return 0;
}

struct finger {
	char panel[256];
	const char *switch_name;	/* NULL for the panel's usual one */
	char awaited[SWITCH_NAME_SIZE]; /* as events spell it */
	bool released;
};

static void finger_from_command(const struct ctl *ctl, struct finger *finger)
{
	const char *word = ctl->command.arguments[0], *colon = strchr(word, ':');

	*finger = (struct finger){ .switch_name = colon ? colon + 1 : NULL };
	snprintf(finger->panel, sizeof(finger->panel), "%.*s", (int)strcspn(word, ":"), word);
}

static void notice_release(UNUSED struct oledd *oledd, const struct oledd_event *event,
			   void *userdata)
{
	const char *panel = oledd_event_field(event, "panel");
	const char *name = oledd_event_field(event, "switch");
	struct finger *finger = userdata;

	if (strcmp(oledd_event_kind(event), "release") == 0 && panel && name &&
	    strcasecmp(panel, finger->panel) == 0 && strcmp(name, finger->awaited) == 0)
		finger->released = true;
}

/* The daemon lets go when its client leaves, so stay. */
static int hold(struct ctl *ctl, struct finger *finger)
{
	struct switch_set switches;
	struct ctl_panel panel;
	int id, r = ctl_find_panel(ctl, finger->panel, &panel);

	if (r < 0)
		return r;
	switches = status_panel_switches(panel.json);
	id = finger->switch_name ? switch_set_find(&switches, finger->switch_name) : -1;
	snprintf(finger->awaited, sizeof(finger->awaited), "%s",
		 switch_set_name(&switches, id < 0 ? switch_set_usual(&switches) : (unsigned)id));
	oledd_on_event(ctl->oledd, notice_release, finger);
	r = oledd_subscribe(ctl->oledd, NULL, NULL);
	if (r == 0)
		r = oledd_press(ctl->oledd, finger->panel, finger->switch_name,
				OLEDD_LIST("hold", "yes"));
	while (r >= 0 && !finger->released)
		r = oledd_dispatch(ctl->oledd, -1);
	oledd_on_event(ctl->oledd, NULL, NULL);
	return ctl_check(ctl, r);
}

static int move_finger(struct ctl *ctl, const char *request)
{
	struct finger finger;
	int r;

	finger_from_command(ctl, &finger);
	if (ctl_option(ctl, "hold"))
		r = hold(ctl, &finger);
	else
		r = ctl_call(ctl, OLEDD_LIST(request, finger.panel, finger.switch_name),
			     OLEDD_LIST("for", ctl_option(ctl, "for")), NULL, NULL);
	return r < 0 ? r : ctl_sync_online(ctl);
}

int verb_press(struct ctl *ctl)
{
	if (ctl_option(ctl, "hold") && ctl_option(ctl, "for"))
		return ctl_misuse(ctl, "give --hold or --for, not both");
	return move_finger(ctl, "press");
}

int verb_release(struct ctl *ctl)
{
	return move_finger(ctl, "release");
}
