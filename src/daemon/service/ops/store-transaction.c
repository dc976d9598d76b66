/* SPDX-License-Identifier: MIT */
/* Requests that change many files in one step. */
#include "service/ops/store.h"
#include "service/player/private.h"

/* A deck on its way into the client's transaction, or into one of its own. */
struct deck_order {
	struct player *player; /* set if the transaction is its own */
	struct transaction *transaction;
};

static struct open_transaction *place_of(struct player *player, const struct session *session)
{
	for (size_t i = 0; i < TRANSACTIONS_MAX; i++)
		if (player->transactions[i].session == session)
			return &player->transactions[i];
	return NULL;
}

struct transaction *request_transaction(const struct request *request)
{
	const struct open_transaction *place = place_of(request->service->player, request->session);

	return place ? place->transaction : NULL;
}

/* NULL if the client has none. */
static struct transaction *take_transaction(struct player *player, const struct session *session)
{
	struct open_transaction *place = place_of(player, session);

	if (!place)
		return NULL;
	place->session = NULL;
	return TAKE(place->transaction);
}

void player_forget_session(struct player *player, struct session *session)
{
	player_discard(player, take_transaction(player, session));
}

static void on_begun(const struct error *error, void *userdata)
{
	struct request *request = userdata;

	if (error)
		take_transaction(request->service->player, request->session);
	request_complete(request, error);
}

int run_store_begin(struct request *request, struct error *error)
{
	struct player *player = request->service->player;
	struct open_transaction *place = place_of(player, NULL);
	int r;

	if (request_transaction(request))
		return error_set(error, ERROR_BAD_REQUEST,
				 "this client has begun a transaction already");
	if (!place)
		return error_set(error, ERROR_BUSY, "%d transactions are open already",
				 TRANSACTIONS_MAX);
	r = player_begin(player, &place->transaction, on_begun, request, error);
	if (r == 0)
		place->session = request->session;
	return pending_unless_failed(r);
}

static int none_begun(struct error *error)
{
	return error_set(error, ERROR_BAD_REQUEST, "\"store begin\" must come first");
}

int run_store_commit(struct request *request, struct error *error)
{
	struct player *player = request->service->player;
	struct transaction *transaction = take_transaction(player, request->session);

	if (!transaction)
		return none_begun(error);
	return pending_unless_failed(
		player_commit(player, transaction, complete_request, request, error));
}

int run_store_abort(struct request *request, struct error *error)
{
	if (!request_transaction(request))
		return none_begun(error);
	player_forget_session(request->service->player, request->session);
	return 0;
}

static int gather_erase(struct request *request, struct error *error)
{
	return transaction_erase(*(struct transaction **)request->context, error);
}

int run_store_erase(struct request *request, struct error *error)
{
	struct transaction **context, *transaction = request_transaction(request);

	if (!transaction)
		return pending_unless_failed(
			player_erase(request->service->player, complete_request, request, error));
	context = request_new_context(request, sizeof(*context), NULL);
	if (!context)
		return error_no_memory(error);
	*context = transaction;
	return request_work(request, gather_erase, NULL, error);
}

static void deck_order_destroy(void *context)
{
	struct deck_order *order = context;

	if (!order->player)
		return;
	player_discard(order->player, order->transaction);
	order->player->deck_loads--;
}

static int gather_deck(struct request *request, struct error *error)
{
	const struct deck_order *order = request->context;

	return transaction_load_deck(order->transaction, &request->payload, error);
}

static int commit_deck(struct request *request, struct error *error)
{
	struct deck_order *order = request->context;

	return pending_unless_failed(player_commit(order->player, TAKE(order->transaction),
						   complete_request, request, error));
}

/* The bundle arrives outside the store's queue, where a slow client holds nobody up. */
static void on_begun_for_deck(const struct error *error, void *userdata)
{
	struct request *request = userdata;
	struct error failure;

	if (error)
		request_complete(request, error);
	else if (request_work(request, gather_deck, commit_deck, &failure) < 0)
		request_complete(request, &failure);
}

int run_deck_load(struct request *request, struct error *error)
{
	struct deck_order *order = request_new_context(request, sizeof(*order), deck_order_destroy);
	struct player *player = request->service->player;

	if (!order)
		return error_no_memory(error);
	order->transaction = request_transaction(request);
	if (order->transaction)
		return request_work(request, gather_deck, NULL, error);
	if (player->deck_loads == DECK_LOADS_MAX)
		return error_set(error, ERROR_BUSY, "%d decks are being loaded already",
				 DECK_LOADS_MAX);
	order->player = player;
	player->deck_loads++;
	return pending_unless_failed(
		player_begin(player, &order->transaction, on_begun_for_deck, request, error));
}
