/* SPDX-License-Identifier: MIT */
#pragma once

#include <oledd/oledd.h>

#include "base/json-value.h"
#include "deck/script.h"

/* The daemon's values, as its events have told of them. All zero is none. */
struct mirror {
	struct json_object *texts; /* by name in lower case, since a deck may spell it anew */
};

void mirror_clear(struct mirror *mirror);
/* Replaces them with the reply to "values". */
void mirror_take_all(struct mirror *mirror, const char *json);
/* Fetches a text that is too long for an event from the daemon at @socket_path. */
void mirror_take_event(struct mirror *mirror, const struct oledd_event *event,
		       const char *socket_path);
/* NULL if it is not set. */
const char *mirror_find(const struct mirror *mirror, const char *name);
/* Appends the action's text with its values filled in. Fails if that would show one as unset. */
int mirror_expand(const struct mirror *mirror, const struct script *script,
		  const struct script_action *action, struct buffer *out, struct error *error);
