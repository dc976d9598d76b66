/* SPDX-License-Identifier: MIT */
#pragma once

#include <oledd/oledd.h>

#include "base/buffer.h"
#include "base/json-value.h"
#include "base/panel-set.h"
#include "ctl/command.h"
#include "picture/frame.h"

/* One run of oledctl. What returns int here gives a negative errno, with the reason in @error. */
struct ctl {
	struct command command;
	struct oledd *oledd;	    /* NULL until ctl_connect() */
	struct json_object *status; /* NULL until ctl_status() */

	struct error error;
	char daemon_code[32]; /* in place of error.code, which cannot name all that a daemon may */
	bool misused;

	/* For --json. A verb may add members to this, or replace it; see set_result(). */
	struct json_object *result;
	bool result_printed;
};

/* A panel in ctl->status, and valid as long as that is. */
struct ctl_panel {
	const char *name;
	struct geometry geometry;
	struct json_object *json;
	size_t index;
};

void ctl_clear(struct ctl *ctl);

#define ctl_misuse(ctl, ...) \
	((ctl)->misused = true, error_set(&(ctl)->error, ERROR_INVALID_ARGUMENT, __VA_ARGS__))

/* These are in the table, so their values were checked. */
const char *ctl_option(const struct ctl *ctl, const char *name);
int ctl_number_option(const struct ctl *ctl, const char *name, int fallback);
uint64_t ctl_time_option(const struct ctl *ctl, const char *name, uint64_t fallback_us);

/* Options as liboledd takes them. */
struct request_options {
	const char *list[2 * VERB_OPTIONS_MAX + 1];
};
/* Those of the command line that are meant for the daemon. */
struct request_options ctl_request_options(const struct ctl *ctl);
void request_options_set(struct request_options *options, const char *name, const char *value);

/* Does nothing if connected already. The calls below connect by themselves. */
int ctl_connect(struct ctl *ctl);
/* Passes on what a call of liboledd returned, and takes its error over. */
int ctl_check(struct ctl *ctl, int result);
/* Any request. @options, @payload and @ret_reply may be NULL. */
int ctl_call(struct ctl *ctl, const char *const *words, const char *const *options,
	     const struct buffer *payload, struct buffer *ret_reply);
/* One whose reply is JSON. */
int ctl_call_json(struct ctl *ctl, const char *const *words, const char *const *options,
		  const struct buffer *payload, struct json_object **ret);
/* One that changes what @panel shows, or all if that is NULL: prints the warnings in its reply,
 * and waits for the glass and, with --owned, for as long as the change is to last. */
int ctl_call_and_sync(struct ctl *ctl, const char *panel, const char *const *words,
		      const char *const *options, const struct buffer *payload);
/* For a change that concerns no panel in particular, so that one being offline is no failure. */
int ctl_sync_online(struct ctl *ctl);

/* Asks once, and again only after ctl_forget_status(). */
int ctl_status(struct ctl *ctl);
void ctl_forget_status(struct ctl *ctl);
/* These two need ctl_status() first. */
size_t ctl_panel_count(const struct ctl *ctl);
struct ctl_panel ctl_panel_at(const struct ctl *ctl, size_t index);
int ctl_find_panel(struct ctl *ctl, const char *name, struct ctl_panel *ret);
/* Names between commas, or "all", as the daemon reads them. */
int ctl_find_panels(struct ctl *ctl, const char *names, panel_set *ret);
/* Whether each argument names a panel. */
int ctl_check_panel_arguments(struct ctl *ctl);
/* Whether @name is among the arguments, or there are none. */
bool ctl_selects_panel(const struct ctl *ctl, const char *name);
