/* SPDX-License-Identifier: MIT */
#pragma once

#include "keeper/lease.h"
#include "player/player.h"
#include "service/operation.h"

/* What the requests about states and the store share. */

/* The client's next request may draw on top of a state's picture, so the reply waits for that. */
static inline int reply_when_shown(struct request *request)
{
	return player_when_shown(request->service->player, request_succeed, request)
		       ? REQUEST_PENDING
		       : 0;
}

/* A keeper_done_fn whose userdata is a pending request. */
static inline void complete_write(const struct error *error, void *userdata)
{
	if (error || reply_when_shown(userdata) == 0)
		request_complete(userdata, error);
}

/* For the result of a task whose end completes the request. */
static inline int pending_unless_failed(int r)
{
	return r < 0 ? r : REQUEST_PENDING;
}

/* Leaves @ret alone unless the request's client has begun one. Its work may use it off the loop,
 * since a client's requests never overlap. */
static inline int request_transaction(const struct request *request, struct transaction **ret,
				      struct error *error)
{
	return request->session->lease ? lease_use(request->session->lease, ret, error) : 0;
}

int run_store_begin(struct request *request, struct error *error);
int run_store_commit(struct request *request, struct error *error);
int run_store_abort(struct request *request, struct error *error);
int run_store_erase(struct request *request, struct error *error);
int run_deck_load(struct request *request, struct error *error);
int run_store_list(struct request *request, struct error *error);
