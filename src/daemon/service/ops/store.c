/* SPDX-License-Identifier: MIT */
/* Requests about single pictures and blocks. */
#include "service/ops/store.h"

#include "base/parse.h"
#include "picture/png-file.h"
#include "states/bundle.h"

struct picture_order {
	int kind;
	int address;
	struct style style;
	struct frame *frame;
	struct transaction *transaction;
};

static int read_kind(const struct request *request, struct error *error)
{
	const char *name = request_argument(request, 0);
	struct panel *panel;
	int kind;

	if (service_find_panel(request->service, name, &panel, error) == 0)
		return kind_of(&panel->geometry);
	kind = kind_find(name);
	if (kind < 0)
		return error_set(error, ERROR_UNKNOWN_PANEL,
				 "%s; nor is it a kind of picture, such as %s", error->message,
				 kind_name(0));
	return kind;
}

static int read_address(const struct request *request, int lowest, int *ret, struct error *error)
{
	int r = parse_int(request_argument(request, 1), lowest, ADDRESS_MAX, ret, error);

	if (r < 0)
		error_prefix(error, "address");
	return r;
}

static void picture_order_destroy(void *context)
{
	frame_free(((struct picture_order *)context)->frame);
}

static int take_picture_order(struct request *request, struct error *error)
{
	struct picture_order *order =
		request_new_context(request, sizeof(*order), picture_order_destroy);
	int r;

	if (!order)
		return error_no_memory(error);
	order->transaction = request_transaction(request);
	r = order->kind = read_kind(request, error);
	if (r >= 0)
		r = read_address(request, 1, &order->address, error);
	return r < 0 ? r : request_style(request, &order->style, error);
}

static int gather_picture(struct request *request, struct error *error)
{
	const struct picture_order *order = request->context;

	return transaction_write_picture(order->transaction, order->kind, order->address,
					 order->frame, error);
}

/* Without a frame this removes the picture. */
static int write_picture(struct request *request, struct error *error)
{
	const struct picture_order *order = request->context;

	if (order->transaction)
		return request_work(request, gather_picture, NULL, error);
	return pending_unless_failed(player_put_picture(request->service->player, order->kind,
							order->address, order->frame,
							complete_request, request, error));
}

static int decode_picture(struct request *request, struct error *error)
{
	struct picture_order *order = request->context;

	return png_decode(&request->payload, kind_geometry(order->kind), &order->style,
			  &order->frame, error);
}

static int run_put(struct request *request, struct error *error)
{
	int r = take_picture_order(request, error);

	return r < 0 ? r : request_work(request, decode_picture, write_picture, error);
}

static int run_remove(struct request *request, struct error *error)
{
	int r = take_picture_order(request, error);

	return r < 0 ? r : write_picture(request, error);
}

static int encode_picture(struct request *request, struct error *error)
{
	const struct picture_order *order = request->context;

	if (!order->frame || png_encode(order->frame, request_reply_data(request)) < 0)
		return error_no_memory(error);
	return 0;
}

static void on_picture(const struct error *error, const struct frame *frame, void *userdata)
{
	struct request *request = userdata;
	struct picture_order *order = request->context;
	struct error failure;

	if (error) {
		request_complete(request, error);
		return;
	}
	order->frame = frame_clone(frame);
	if (request_work(request, encode_picture, NULL, &failure) < 0)
		request_complete(request, &failure);
}

static int run_get(struct request *request, struct error *error)
{
	int r = take_picture_order(request, error);
	const struct picture_order *order = request->context;

	if (r < 0)
		return r;
	return pending_unless_failed(player_get_picture(
		request->service->player, order->kind, order->address, on_picture, request, error));
}

static int read_block_set(const struct request *request, struct error *error)
{
	int set, kind = read_kind(request, error);

	if (kind < 0)
		return parse_choice(request_argument(request, 0), block_set_names, &set, NULL) < 0
			       ? kind
			       : set;
	set = kind_block_set(kind);
	if (set < 0)
		return error_set(error, ERROR_UNSUPPORTED,
				 "only colour parts and rockers have attribute blocks; use a deck");
	return set;
}

static int reply_with_block(struct request *request, enum block_set set, int address,
			    struct error *error)
{
	const struct block *block =
		block_table_find(&player_content(request->service->player)->blocks[set], address);
	char text[BLOCK_TEXT_SIZE];

	if (!block)
		return error_set(error, ERROR_NOT_FOUND, "the store has no %s block %d",
				 block_set_names[set], address);
	buffer_printf(request_reply_data(request), "%s\n", block_format(block, text));
	return 0;
}

static int run_attribute(struct request *request, struct error *error)
{
	struct transaction *transaction = request_transaction(request);
	const char *text = request_argument(request, 2);
	int address, r, set = read_block_set(request, error);
	struct block block, *written = NULL;

	if (set < 0)
		return set;
	r = read_address(request, set == BLOCKS_COLOR ? SETUP_BLOCK_ADDRESS : 1, &address, error);
	if (r < 0)
		return r;
	if (!text)
		return reply_with_block(request, set, address, error);
	if (strcasecmp(text, "none") != 0) {
		r = parse_hex(text, block.bytes, sizeof(block.bytes), error);
		if (r < 0)
			return r;
		written = &block;
	}
	if (transaction)
		return transaction_write_block(transaction, set, address, written, error);
	return pending_unless_failed(player_put_block(request->service->player, set, address,
						      written, complete_request, request, error));
}

static int run_deck_export(struct request *request, struct error *error)
{
	return pending_unless_failed(player_export_deck(request->service->player,
							request_reply_data(request),
							complete_request, request, error));
}

const struct operation store_operations[] = {
	{ "store put", "KIND ADDRESS", run_put, PICTURE_OPTIONS, PAYLOAD_REQUIRED },
	{ "store get", "KIND ADDRESS", run_get },
	{ "store remove", "KIND ADDRESS", run_remove },
	{ "store attribute", "KIND ADDRESS [BLOCK]", run_attribute },
	{ "store list", "", run_store_list },
	{ "store erase", "", run_store_erase },
	{ "store begin", "", run_store_begin },
	{ "store commit", "", run_store_commit },
	{ "store abort", "", run_store_abort },
	{ "deck load", "", run_deck_load, NULL, PAYLOAD_REQUIRED, BUNDLE_BYTES_MAX },
	{ "deck export", "", run_deck_export },
	{ 0 },
};
