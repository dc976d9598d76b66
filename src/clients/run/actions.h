/* SPDX-License-Identifier: MIT */
#pragma once

#include <oledd/oledd.h>

#include "deck/script.h"
#include "run/shell.h"

/* Turns the daemon's events into a script's commands and keys. */
struct actions;

#define ACTIONS_RUNNING_MAX 64
#define ACTIONS_RUNNING_PER_LINE_MAX 8

/* Returns NULL when out of memory. */
struct actions *actions_new(struct shell *shell);
void actions_free(struct actions *actions);

/* @script must live until the next, and switches that are down go on with it. With NULL they do no
 * more, and their keys go up. */
void actions_set_script(struct actions *actions, const struct script *script);
/* The daemon has loaded the deck, and so dropped the moves of presses and holds that were yet to
 * come. Their actions are dropped too. A release still acts, since it may undo the press. */
void actions_note_load(struct actions *actions);
/* For any event. Those of values keep the commands' environment. */
void actions_on_event(struct actions *actions, const struct oledd_event *event);
/* Replaces those values with the reply to "values". */
void actions_set_values(struct actions *actions, const char *json);
