/* SPDX-License-Identifier: MIT */
#pragma once

#include "service/operation.h"
#include "service/player/control.h"

/* What the requests about states and the store share. */

/* A player_done_fn whose userdata is a pending request. */
static inline void complete_request(const struct error *error, void *userdata)
{
	request_complete(userdata, error);
}

/* For the result of a call of the player that was given complete_request(). */
static inline int pending_unless_failed(int r)
{
	return r < 0 ? r : REQUEST_PENDING;
}

/* The one that the request's client has begun, or NULL. Its work may use it off the loop, since a
 * client's requests never overlap. */
struct transaction *request_transaction(const struct request *request);

int run_store_begin(struct request *request, struct error *error);
int run_store_commit(struct request *request, struct error *error);
int run_store_abort(struct request *request, struct error *error);
int run_store_erase(struct request *request, struct error *error);
int run_deck_load(struct request *request, struct error *error);
int run_store_list(struct request *request, struct error *error);
