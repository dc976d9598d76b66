/* SPDX-License-Identifier: MIT */
/* Requests about single pictures and blocks. */
#include "service/ops/store.h"

#include "base/parse.h"
#include "picture/png-file.h"
#include "states/bundle.h"

struct block_order {
	enum block_set set;
	int address;
	struct block bytes;
	const struct block *block; /* NULL to remove it */
};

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

	if (lookup_panel(request->service, name, &panel, error) == 0)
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

static int put_picture(struct store *store, void *userdata, struct error *error)
{
	const struct picture_order *order = ((struct request *)userdata)->context;

	return store_write_picture(store, order->kind, order->address, order->frame, error);
}

static int run_in_store(struct request *request, keeper_work_fn work, struct error *error)
{
	return pending_unless_failed(
		keeper_run(request->service->keeper, work, complete_write, request, error));
}

/* Without a frame this removes the picture. */
static int write_picture(struct request *request, struct error *error)
{
	const struct picture_order *order = request->context;

	if (order->transaction)
		return request_work(request, gather_picture, NULL, error);
	return run_in_store(request, put_picture, error);
}

static int decode_picture(struct request *request, struct error *error)
{
	struct picture_order *order = request->context;

	return png_decode(&request->payload, kind_geometry(order->kind), &order->style,
			  &order->frame, error);
}

static int take_picture_write(struct request *request, struct error *error)
{
	int r = take_picture_order(request, error);
	struct picture_order *order = request->context;

	return r < 0 ? r : request_transaction(request, &order->transaction, error);
}

static int run_put(struct request *request, struct error *error)
{
	int r = take_picture_write(request, error);

	return r < 0 ? r : request_work(request, decode_picture, write_picture, error);
}

static int run_remove(struct request *request, struct error *error)
{
	int r = take_picture_write(request, error);

	return r < 0 ? r : write_picture(request, error);
}

static int encode_picture(struct request *request, struct error *error)
{
	const struct picture_order *order = request->context;

	if (png_encode(order->frame, request_reply_data(request)) < 0)
		return error_no_memory(error);
	return 0;
}

static void on_picture(const struct error *error, void *userdata)
{
	struct error failure;

	if (error)
		request_complete(userdata, error);
	else if (request_work(userdata, encode_picture, NULL, &failure) < 0)
		request_complete(userdata, &failure);
}

static int run_get(struct request *request, struct error *error)
{
	int r = take_picture_order(request, error);
	struct picture_order *order = request->context;

	if (r < 0)
		return r;
	return pending_unless_failed(keeper_get_picture(
		request->service->keeper, (struct picture_id){ order->kind, order->address },
		&order->frame, on_picture, request, error));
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
		block_table_find(&keeper_content(request->service->keeper)->blocks[set], address);
	char text[BLOCK_TEXT_SIZE];

	if (!block)
		return error_set(error, ERROR_NOT_FOUND, "the store has no %s block %d",
				 block_set_names[set], address);
	buffer_printf(request_reply_data(request), "%s\n", block_format(block, text));
	return 0;
}

static int put_block(struct store *store, void *userdata, struct error *error)
{
	const struct block_order *order = ((struct request *)userdata)->context;

	return store_write_block(store, order->set, order->address, order->block, error);
}

static int run_attribute(struct request *request, struct error *error)
{
	struct block_order *order = request_new_context(request, sizeof(*order), NULL);
	const char *text = request_argument(request, 2);
	struct transaction *transaction = NULL;
	int r = order ? read_block_set(request, error) : error_no_memory(error);

	if (r < 0)
		return r;
	order->set = r;
	r = read_address(request, order->set == BLOCKS_COLOR ? SETUP_BLOCK_ADDRESS : 1,
			 &order->address, error);
	if (r < 0)
		return r;
	if (!text)
		return reply_with_block(request, order->set, order->address, error);
	if (strcasecmp(text, "none") != 0) {
		r = parse_hex(text, order->bytes.bytes, sizeof(order->bytes.bytes), error);
		order->block = &order->bytes;
	}
	if (r >= 0)
		r = request_transaction(request, &transaction, error);
	if (r < 0)
		return r;
	if (transaction)
		return transaction_write_block(transaction, order->set, order->address,
					       order->block, error);
	return run_in_store(request, put_block, error);
}

static int export_deck(struct store *store, void *userdata, struct error *error)
{
	return store_export_deck(store, request_reply_data(userdata), error);
}

static int run_deck_export(struct request *request, struct error *error)
{
	return run_in_store(request, export_deck, error);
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
