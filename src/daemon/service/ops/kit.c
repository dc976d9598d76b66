/* SPDX-License-Identifier: MIT */
/* What the kit's commands can do and no other client can. Only the kit's front end makes these
 * requests, and it has checked their numbers. */
#include "kit/command.h"
#include "picture/font7x10.h"
#include "service/ops/store.h"

static int number_at(const struct request *request, size_t index)
{
	return (int)strtol(request_argument(request, index), NULL, 10);
}

static int show_changes(struct request *request)
{
	request_update_panels(request);
	return reply_when_shown(request);
}

static int run_reboot(struct request *request, UNUSED struct error *error)
{
	player_reboot(request->service->player);
	return show_changes(request);
}

static int run_go(struct request *request, UNUSED struct error *error)
{
	const struct kit_settings *kit = &request->service->settings->kit;
	const int panels[] = { kit->switch1, kit->switch2, kit->rocker };

	for (size_t i = 0; i < ARRAY_SIZE(panels); i++)
		if (panels[i] != NO_PANEL)
			player_assign_block(request->service->player, panels[i],
					    number_at(request, i));
	return show_changes(request);
}

static int run_show(struct request *request, UNUSED struct error *error)
{
	struct player *player = request->service->player;
	const char *which = request_argument(request, 1);
	unsigned address;

	player_catch_up(player);
	address = player_address(player, request->panel->index);
	if (strcmp(which, "next") == 0)
		address = address < KIT_ADDRESS_MAX ? address + 1 : 1;
	else if (strcmp(which, "previous") == 0)
		address = address > 1 && address <= KIT_ADDRESS_MAX ? address - 1 : KIT_ADDRESS_MAX;
	else
		address = number_at(request, 1);
	player_show_address(player, request->panel->index, address);
	return show_changes(request);
}

static void write_text(struct frame *frame, const void *userdata)
{
	const struct request *request = userdata;

	for (int i = 0; i < (int)request->payload.limit; i++)
		font7x10_draw(frame, number_at(request, 1) + i * FONT7X10_CELL_WIDTH,
			      number_at(request, 2), request->payload.data[i],
			      number_at(request, 3), number_at(request, 4));
}

static int run_text(struct request *request, struct error *error)
{
	if (screen_draw(request->panel->screen, 0, false, write_text, request, request->begun_us) <
	    0)
		return error_no_memory(error);
	request_update_panels(request);
	return 0;
}

static int put_code(struct store *store, void *userdata, struct error *error)
{
	return store_write_kit_code(store, number_at(userdata, 0), error);
}

static int run_code(struct request *request, struct error *error)
{
	return pending_unless_failed(
		keeper_run(request->service->keeper, put_code, complete_write, request, error));
}

const struct operation kit_operations[] = {
	{ "kit reboot", "", run_reboot },
	{ "kit go", "SWITCH1 SWITCH2 ROCKER", run_go },
	{ "kit show", "PANEL ADDRESS|next|previous", run_show },
	{ "kit text", "PANEL X Y INK PAPER", run_text, .payload = PAYLOAD_REQUIRED },
	{ "kit code", "CODE", run_code },
	{ 0 },
};
