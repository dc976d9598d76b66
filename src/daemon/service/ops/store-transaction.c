/* SPDX-License-Identifier: MIT */
/* Requests that change many files in one step. */
#include "service/ops/store.h"

struct gathering {
	struct transaction *transaction;
	struct lease *own; /* of a deck load outside the client's transaction */
};

static void on_begun(const struct error *error, void *userdata)
{
	struct request *request = userdata;

	if (error)
		lease_abort(TAKE(request->session->lease));
	request_complete(request, error);
}

int run_store_begin(struct request *request, struct error *error)
{
	struct session *session = request->session;
	struct lease *lapsed = session->lease;
	int r;

	if (session->lease && !lease_has_lapsed(session->lease))
		return error_set(error, ERROR_BAD_REQUEST,
				 "this client has begun a transaction already");
	r = lease_begin(request->service->keeper, LEASE_FOR_CLIENT, &session->lease, on_begun,
			request, error);
	if (r == 0)
		lease_abort(lapsed);
	return pending_unless_failed(r);
}

static int none_begun(struct error *error)
{
	return error_set(error, ERROR_BAD_REQUEST, "\"store begin\" must come first");
}

int run_store_commit(struct request *request, struct error *error)
{
	if (!request->session->lease)
		return none_begun(error);
	return pending_unless_failed(
		lease_commit(TAKE(request->session->lease), complete_write, request, error));
}

int run_store_abort(struct request *request, struct error *error)
{
	if (!request->session->lease)
		return none_begun(error);
	lease_abort(TAKE(request->session->lease));
	return 0;
}

static void gathering_destroy(void *context)
{
	lease_abort(((struct gathering *)context)->own);
}

static int begin_gathering(struct request *request, struct error *error)
{
	struct gathering *gathering =
		request_new_context(request, sizeof(*gathering), gathering_destroy);

	return gathering ? request_transaction(request, &gathering->transaction, error)
			 : error_no_memory(error);
}

static int gather_erase(struct request *request, struct error *error)
{
	return transaction_erase(((struct gathering *)request->context)->transaction, error);
}

int run_store_erase(struct request *request, struct error *error)
{
	int r;

	if (!request->session->lease)
		return pending_unless_failed(
			keeper_erase(request->service->keeper, complete_write, request, error));
	r = begin_gathering(request, error);
	return r < 0 ? r : request_work(request, gather_erase, NULL, error);
}

static int gather_deck(struct request *request, struct error *error)
{
	const struct gathering *gathering = request->context;

	return transaction_load_deck(gathering->transaction, &request->payload, error);
}

static int commit_deck(struct request *request, struct error *error)
{
	struct gathering *gathering = request->context;

	return pending_unless_failed(
		lease_commit(TAKE(gathering->own), complete_write, request, error));
}

/* The bundle arrives outside the keeper's queue, where a slow client holds nobody up. */
static void on_begun_for_deck(const struct error *error, void *userdata)
{
	struct request *request = userdata;
	struct gathering *gathering = request->context;
	struct error failure;

	if (error)
		request_complete(request, error);
	else if (lease_use(gathering->own, &gathering->transaction, &failure) < 0 ||
		 request_work(request, gather_deck, commit_deck, &failure) < 0)
		request_complete(request, &failure);
}

int run_deck_load(struct request *request, struct error *error)
{
	int r = begin_gathering(request, error);
	struct gathering *gathering = request->context;

	if (r < 0)
		return r;
	if (gathering->transaction)
		return request_work(request, gather_deck, NULL, error);
	return pending_unless_failed(lease_begin(request->service->keeper, LEASE_FOR_DECK,
						 &gathering->own, on_begun_for_deck, request,
						 error));
}
