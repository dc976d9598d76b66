/* SPDX-License-Identifier: MIT */
/* Requests that steer the engine. */
#include "service/ops/store.h"

static int run_goto(struct request *request, struct error *error)
{
	int r = player_goto(request->service->player, request->panels, request_argument(request, 1),
			    error);

	if (r < 0)
		return r;
	request_update_panels(request);
	return reply_when_shown(request);
}

static int run_page(struct request *request, struct error *error)
{
	struct player *player = request->service->player;
	int r;

	if (!request_argument(request, 0)) {
		buffer_printf(request_reply_data(request), "%s", player_page(player));
		return 0;
	}
	r = player_show_page(player, request_argument(request, 0), &request->panels, error);
	if (r < 0)
		return r;
	request_update_panels(request);
	return reply_when_shown(request);
}

static int run_pause(struct request *request, UNUSED struct error *error)
{
	player_set_paused(request->service->player, true);
	return 0;
}

static int run_resume(struct request *request, UNUSED struct error *error)
{
	player_set_paused(request->service->player, false);
	return 0;
}

const struct operation state_operations[] = {
	{ "goto", "PANEL STATE", run_goto, .several = true },
	{ "page", "[NAME]", run_page },
	{ "pause", "", run_pause },
	{ "resume", "", run_resume },
	{ 0 },
};
