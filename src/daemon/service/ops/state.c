/* SPDX-License-Identifier: MIT */
/* Requests that steer the engine. */
#include "service/ops/store.h"

static int run_goto(struct request *request, struct error *error)
{
	struct player *player = request->service->player;
	int r = player_goto(player, request->panel, request_argument(request, 1), error);

	if (r < 0)
		return r;
	/* The client's next request may draw on top of the picture. */
	return player_when_shown(player, complete_request, request) ? REQUEST_PENDING : 0;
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
	{ "goto", "PANEL STATE", run_goto },
	{ "pause", "", run_pause },
	{ "resume", "", run_resume },
	{ 0 },
};
