/* SPDX-License-Identifier: MIT */
#pragma once

#include "keeper/keeper.h"

/* A client's hold on a transaction. Few can be open, so one that lies idle lapses. */
struct lease;

#define LEASES_MAX 8 /* for each purpose */
#define LEASE_IDLE_US US_PER_MINUTE

enum lease_purpose {
	LEASE_FOR_CLIENT,
	LEASE_FOR_DECK, /* of a deck load outside a client's transaction */
	LEASE_PURPOSE_COUNT,
};

/* A task of the keeper. Sets *@ret at once; end it also if @done gets an error. It starts in use.
 */
int lease_begin(struct keeper *keeper, enum lease_purpose purpose, struct lease **ret,
		keeper_done_fn done, void *userdata, struct error *error);
/* Fails with ERROR_TIMEOUT if it has lapsed. Until lease_rest(), it does not lapse, and any one
 * thread may use the transaction. */
int lease_use(struct lease *lease, struct transaction **ret, struct error *error);
/* Does nothing to one that is NULL or at rest. */
void lease_rest(struct lease *lease);
bool lease_has_lapsed(const struct lease *lease);

/* These end the lease, also when they fail. A commit is a task of the keeper. */
int lease_commit(struct lease *lease, keeper_done_fn done, void *userdata, struct error *error);
void lease_abort(struct lease *lease);
