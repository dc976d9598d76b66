/* SPDX-License-Identifier: MIT */
#pragma once

#include "keeper/keeper.h"

/* Which client is the deck's runner, and gets its cues. */

struct session;

/* What a client wants to go with the deck that it loads next. All zero is nothing. */
struct offer {
	struct cues *cues;
	bool keeps_states;
};

void serving_withdraw_offer(struct session *session);
/* For keeper_on_change(), with the service. */
void serving_follow_store(const struct keeper_change *change, void *userdata);
